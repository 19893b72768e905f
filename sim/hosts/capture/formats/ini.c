#include "sim/hosts/capture/formats/ini.h"

bool segsim_ini_next(segsim_strview *text, segsim_ini_line *line) {
    if (text->start == text->end) {
        return false;
    }
    segsim_strview rest = segsim_strview_split(text, '\n');
    line->key = segsim_strview_trim(segsim_strview_split(&rest, '='));
    line->value = segsim_strview_trim(rest);
    return true;
}

segsim_strview segsim_ini_value(segsim_strview text, const char *key) {
    segsim_strview value = {text.end, text.end};
    for (segsim_ini_line line; segsim_ini_next(&text, &line);) {
        value = segsim_strview_is(line.key, key) ? line.value : value;
    }
    return value;
}

int64_t segsim_ini_number(segsim_strview text, const char *prefix) {
    if (segsim_strview_starts(text, prefix)) {
        int64_t number;
        text.start += strlen(prefix);
        if (segsim_take_decimal(&text, 0, &number) && text.start == text.end) {
            return number;
        }
    }
    return -1;
}

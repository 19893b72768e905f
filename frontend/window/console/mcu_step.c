#include "frontend/window/console/mcu_step.h"

#include <string.h>

#include "sim/base/text.h"
#include "sim/base/units.h"

static bool fill_serial(cJSON *step, const segsim_mcu_input *input, segsim_error *error) {
    char text[sizeof input->bytes + 1] = "";
    memcpy(text, input->bytes, input->count);
    bool is_text = strlen(text) == input->count;
    for (const char *rest = text; is_text && *rest;) {
        is_text = segsim_next_char(&rest) != SEGSIM_NOT_A_CHAR;
    }
    cJSON_AddStringToObject(step, "serial", text);
    return is_text || SEGSIM_FAIL(error, "the console sends UTF-8 text with no \\x00; for other "
                                         "bytes, open the window with --serial");
}

bool segsim_fill_mcu_step(cJSON *step, const segsim_mcu_input *input, segsim_error *error) {
    static const char *const holds[] = {[SEGSIM_DRIVE_RELEASED] = "release",
                                        [SEGSIM_DRIVE_LOW] = "low",
                                        [SEGSIM_DRIVE_HIGH] = "high"};
    switch (input->kind) {
    case SEGSIM_INPUT_HOLD:
        cJSON_AddStringToObject(cJSON_AddObjectToObject(step, "hold"), input->pin,
                                holds[input->drive]);
        return true;
    case SEGSIM_INPUT_ANALOG:
        cJSON_AddStringToObject(cJSON_AddObjectToObject(step, "analog"), input->pin,
                                segsim_format_voltage(input->millivolts).text);
        return true;
    case SEGSIM_INPUT_SERIAL:
        return fill_serial(step, input, error);
    default:
        cJSON_AddStringToObject(step, "reset", "mcu");
        return true;
    }
}

bool segsim_log_mcu_input(segsim_event_log *event_log, segsim_ns time,
                          const segsim_mcu_input *input) {
    segsim_error ignored;
    cJSON *step = cJSON_CreateObject();
    char *json = segsim_fill_mcu_step(step, input, &ignored) ? cJSON_PrintUnformatted(step) : NULL;
    const bool made = json;
    if (made) {
        segsim_event_log_add_text(event_log, SEGSIM_LOGGED_MCU_INPUT, time, json);
    }
    cJSON_free(json);
    cJSON_Delete(step);
    return made;
}

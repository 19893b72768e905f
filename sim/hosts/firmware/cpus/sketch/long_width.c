#include "sim/hosts/firmware/cpus/sketch/long_width.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

#include "sim/base/text.h"
#include "sim/hosts/firmware/cpus/sketch/lexer.h"

/* Takes a character out of a token, and puts a space after the token. */
static void remove_char(char *at, char *end) {
    memmove(at, at + 1, (size_t)(end - at - 1));
    end[-1] = ' ';
}

static void overwrite(char *at, const char *text) {
    while (*text) {
        *at++ = *text++;
    }
}

static bool is_part_of_type(const segsim_lexer *lexer) {
    static const char *const words[] = {"long",   "int",   "unsigned", "signed",
                                        "double", "const", "volatile"};
    for (size_t i = 0; i < SEGSIM_COUNT(words); i++) {
        if (segsim_token_is(lexer, words[i])) {
            return true;
        }
    }
    return false;
}

/* Steps to the last word of a type such as "unsigned long int". */
static bool narrow_type(segsim_lexer *lexer, char *text) {
    char *place = NULL;
    unsigned width = 0;
    bool has_int = false;
    for (segsim_lexer ahead = *lexer;
         is_part_of_type(&ahead) && ahead.directive == lexer->directive; segsim_lex(&ahead)) {
        *lexer = ahead;
        place = segsim_token_is(lexer, "long") ? text + (lexer->text - text) : place;
        width += segsim_token_is(lexer, "long") || segsim_token_is(lexer, "double");
        has_int = has_int || segsim_token_is(lexer, "int");
    }
    if (!place || width != 1) {
        return false;
    }
    overwrite(place, has_int ? "    " : "int ");
    return true;
}

static bool narrow_number(char *start, char *end) {
    char *suffix = end[-1] == 'u' || end[-1] == 'U' ? end - 2 : end - 1;
    const bool is_long = toupper((unsigned char)*suffix) == 'L' &&
                         toupper((unsigned char)suffix[-1]) != 'L' &&
                         !memchr(start, '.', (size_t)(end - start));
    if (is_long) {
        remove_char(suffix, end);
    }
    return is_long;
}

/* A string that may be plain text keeps "100%light" and "50% lux". */
static bool narrow_formats(char *start, char *end, bool is_surely_format) {
    const char *flags = is_surely_format ? "-+#.*0123456789 " : "-+#.*0123456789";
    bool changed = false;
    for (char *at = start; at < end; at++) {
        if (*at != '%') {
            continue;
        }
        at += 1 + strspn(at + 1, flags);
        if (at + 2 >= end || *at != 'l') {
            continue;
        }
        const bool may_be_word = !is_surely_format && isalpha((unsigned char)at[2]);
        if (strchr(may_be_word ? "duxX" : "diouxX", at[1])) {
            remove_char(at, end--);
            changed = true;
        }
    }
    return changed;
}

static bool narrow_limit(const segsim_lexer *lexer, char *start) {
    const bool is_limit = segsim_token_is(lexer, "LONG_MAX") ||
                          segsim_token_is(lexer, "LONG_MIN") || segsim_token_is(lexer, "ULONG_MAX");
    if (is_limit) {
        char *word = start + (*start == 'U');
        remove_char(word, start + lexer->length);
        overwrite(word, "INT");
    }
    return is_limit;
}

/* Steps over the string in print("...") or println(F("...")), which is never a format. */
static void skip_printed_text(segsim_lexer *lexer) {
    segsim_lexer ahead = *lexer;
    if ((segsim_token_is(lexer, "print") || segsim_token_is(lexer, "println")) &&
        segsim_lex_if(&ahead, "(") && (!segsim_lex_if(&ahead, "F") || segsim_lex_if(&ahead, "(")) &&
        segsim_lex(&ahead) && ahead.kind == SEGSIM_TOKEN_LITERAL) {
        *lexer = ahead;
    }
}

/* Such as snprintf or printf_P. */
static bool names_a_printf(const segsim_lexer *lexer) {
    char word[32];
    snprintf(word, sizeof word, "%.*s", (int)lexer->length, lexer->text);
    return strstr(word, "printf");
}

bool segsim_narrow_longs(char *text) {
    bool changed = false;
    bool awaits_format = false;
    for (segsim_lexer lexer = {.text = text}; segsim_lex(&lexer);) {
        char *start = text + (lexer.text - text);
        if (lexer.kind == SEGSIM_TOKEN_NUMBER) {
            changed |= narrow_number(start, start + lexer.length);
        } else if (lexer.kind == SEGSIM_TOKEN_LITERAL && *start == '"') {
            changed |= narrow_formats(start, start + lexer.length, awaits_format);
            awaits_format = false;
        } else if (lexer.kind == SEGSIM_TOKEN_WORD) {
            changed |= narrow_limit(&lexer, start) || narrow_type(&lexer, text);
            awaits_format |= names_a_printf(&lexer);
            skip_printed_text(&lexer);
        } else if (segsim_token_is(&lexer, ";")) {
            awaits_format = false;
        }
    }
    return changed;
}

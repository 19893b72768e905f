#include "sim/hosts/firmware/cpus/sketch/includes.h"

#include <stdio.h>
#include <string.h>

#include "sim/hosts/firmware/cpus/sketch/file_names.h"

bool segsim_next_include(segsim_include *include) {
    segsim_lexer *lexer = &include->lexer;
    while (segsim_lex(lexer)) {
        const bool is_macro = lexer->kind == SEGSIM_TOKEN_LITERAL && lexer->directive &&
                              strncmp(lexer->directive, "define", strlen("define")) == 0;
        if ((!is_macro && lexer->kind != SEGSIM_TOKEN_HEADER) || lexer->length < 3 ||
            lexer->length > sizeof include->name) {
            continue;
        }
        snprintf(include->name, sizeof include->name, "%.*s", (int)lexer->length - 2,
                 lexer->text + 1);
        for (char *at = include->name; (at = strchr(at, '\\'));) {
            *at = '/';
        }
        include->is_quoted = *lexer->text == '"';
        if (!is_macro || segsim_is_header_name(include->name)) {
            return true;
        }
    }
    return false;
}

bool segsim_rewrite_include(const segsim_include *include, char *text) {
    char *written = text + (include->lexer.text + 1 - text);
    bool differs = false;
    for (size_t i = 0; include->lexer.kind == SEGSIM_TOKEN_HEADER && include->name[i]; i++) {
        differs = differs || (written[i] != include->name[i] && written[i] != '\\');
        written[i] = include->name[i];
    }
    return differs;
}

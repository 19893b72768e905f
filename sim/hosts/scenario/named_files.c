#include "sim/hosts/scenario/named_files.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "sim/base/folder.h"
#include "sim/base/json.h"
#include "sim/base/outfile.h"
#include "sim/base/textfile.h"
#include "sim/hosts/firmware/cpus/open.h"

typedef struct search {
    const char *output;
    const char *scenario;
    segsim_options options; /* with the scenario's libraries too */
    segsim_path libraries[SEGSIM_MAX_LIBRARY_FOLDERS];
    bool found;
} search;

static void compare(const char *path, void *context) {
    search *self = context;
    self->found |= segsim_same_file(self->output, path);
}

/* Without memory, the output counts as found. */
static segsim_path path_from(search *self, const char *file, const char *text) {
    segsim_path path = {""};
    char *joined = segsim_path_beside(file, text);
    self->found |= !joined;
    snprintf(path.text, sizeof path.text, "%s", joined ? joined : "");
    free(joined);
    return path;
}

/* The text is a path, or a module's BOARD@MAP, as seen from `file`. */
static void follow(search *self, const char *file, const char *text) {
    segsim_path path = path_from(self, file, text);
    compare(path.text, self);
    segsim_visit_program_sources(path.text, &self->options, compare, self);
    char *map = strrchr(path.text, '@');
    if (map) {
        *map = '\0';
        compare(path.text, self);
    }
}

static void add_libraries(search *self, const cJSON *tree) {
    const cJSON *list = cJSON_GetObjectItem(cJSON_GetObjectItem(tree, "firmware"), "libraries");
    const bool is_array = cJSON_IsArray(list);
    size_t *count = &self->options.library_count;
    for (const cJSON *item = is_array ? list->child : list;
         item && cJSON_IsString(item) && *count < SEGSIM_MAX_LIBRARY_FOLDERS;
         item = is_array ? item->next : NULL, ++*count) {
        self->libraries[*count] = path_from(self, self->scenario, item->valuestring);
        self->options.libraries[*count] = self->libraries[*count].text;
    }
}

/* Any string may be a path, since its key may be misspelt. Steps read no files. */
static void follow_strings(search *self, const cJSON *tree) {
    const cJSON *const steps = cJSON_GetObjectItem(tree, "steps");
    const cJSON *later[CJSON_NESTING_LIMIT + 1] = {tree};
    for (size_t depth = 1; depth;) {
        const cJSON *node = later[--depth];
        if (cJSON_IsString(node)) {
            follow(self, self->scenario, node->valuestring);
        }
        if (node->next) {
            later[depth++] = node->next;
        }
        if (node->child && node != steps) {
            later[depth++] = node->child;
        }
    }
}

bool segsim_check_not_named(const char *output, const char *scenario, const segsim_options *options,
                            segsim_error *error) {
    search self = {.output = output, .scenario = scenario, .options = *options};
    compare(scenario, &self);
    if (options->board) {
        compare(options->board, &self);
    }
    for (size_t i = 0; i < options->module_count; i++) {
        follow(&self, NULL, options->modules[i]);
    }
    /* A pipe can be read only once, and that is for the run. */
    segsim_error_set(error, "it is not a plain file");
    const bool is_special = access(scenario, F_OK) == 0 && !segsim_is_plain_file(scenario);
    char *text = is_special ? NULL : segsim_read_text_file(scenario, error);
    cJSON *tree = text ? segsim_json_parse(text, error) : NULL;
    const bool is_known = tree;
    if (tree) {
        add_libraries(&self, tree);
        follow_strings(&self, tree);
    }
    cJSON_Delete(tree);
    free(text);
    if (self.found) {
        return SEGSIM_FAIL(error, "%s: this output would replace an input; choose another name",
                           output);
    }
    return is_known ||
           SEGSIM_FAIL_AT(error, "%s is kept, as it may be an input of %s", output, scenario);
}

/* Chooses the CPU for a file. */
#include "sim/hosts/firmware/cpus/open.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "sim/base/folder.h"
#include "sim/base/text.h"
#include "sim/hosts/firmware/cpus/mcs51/mcs51.h"
#include "sim/hosts/firmware/cpus/process/native_board.h"
#include "sim/hosts/firmware/cpus/program_file.h"
#include "sim/hosts/firmware/cpus/python/python.h"
#include "sim/hosts/firmware/cpus/simavr/avr.h"
#include "sim/hosts/firmware/cpus/simavr/part.h"
#include "sim/hosts/firmware/cpus/sketch/sketch.h"

static bool starts_like_an_image(const char *path) {
    char head[4] = "";
    FILE *file = segsim_is_plain_file(path) ? fopen(path, "rb") : NULL;
    const size_t size = file ? fread(head, 1, sizeof head, file) : 0;
    if (file) {
        fclose(file);
    }
    return (head[0] == ':' && isxdigit((unsigned char)head[1])) || segsim_is_elf(head, size);
}

bool segsim_is_program_path(const char *path) {
    return segsim_is_sketch(path) || segsim_is_python_script(path) ||
           segsim_has_extension(path, ".elf") || segsim_has_extension(path, ".hex") ||
           segsim_has_extension(path, ".ihx") || starts_like_an_image(path);
}

void segsim_visit_program_sources(const char *path, const segsim_options *options,
                                  void (*visit)(const char *path, void *context), void *context) {
    if (segsim_is_sketch(path)) {
        segsim_sketch_visit_sources(path, options, visit, context);
    } else if (segsim_is_python_script(path)) {
        segsim_python_visit_sources(path, visit, context);
    }
}

static segsim_cpu *open_avr(char *bytes, size_t size, const segsim_options *options,
                            segsim_error *error) {
#if SEGSIM_WITH_AVR
    if (options->mcu && !segsim_avr_check_name(options->mcu, error)) {
        return NULL;
    }
    segsim_image *image = segsim_image_parse(bytes, size, error);
    return image ? segsim_avr_create(image, options, error) : NULL;
#else
    (void)bytes, (void)size, (void)options;
    char others[128] = "";
    segsim_mcs51_list_parts(others, sizeof others);
    segsim_error_set(error,
                     "this segsim was built without simavr, so it runs built firmware only for "
                     "the %s; for an AVR, install libsimavr-dev and libelf-dev, and configure it "
                     "with -DSEGSIM_WITH_AVR=ON",
                     others);
    return NULL;
#endif
}

static segsim_cpu *open_image(const char *path, const segsim_options *options,
                              segsim_error *error) {
    size_t size = 0;
    char *bytes = segsim_read_program_file(path, &size, error);
    if (!bytes) {
        return NULL;
    }
    const bool holds_8051 = !segsim_is_elf(bytes, size) && segsim_is_mcs51_hex(bytes, size);
    const bool runs_8051 = options->mcu ? segsim_mcs51_has_part(options->mcu) : holds_8051;
    segsim_cpu *cpu = runs_8051 ? segsim_mcs51_create(bytes, size, options, error)
                                : open_avr(bytes, size, options, error);
    if (cpu && holds_8051 && !runs_8051) {
        segsim_error_set(error, "it is 8051 firmware, and the %s is an AVR; leave out --mcu",
                         cpu->name);
        cpu->ops->destroy(cpu);
        cpu = NULL;
    }
    free(bytes);
    return cpu;
}

segsim_cpu *segsim_open_cpu(const char *path, const segsim_options *options, segsim_error *error) {
    if (segsim_is_sketch(path)) {
        return segsim_sketch_open(path, options, error);
    }
    if (segsim_is_python_script(path)) {
        return segsim_python_open(path, options, error);
    }
    if (segsim_is_folder(path)) {
        segsim_error_set(error, "cannot run it: Is a directory, with no .ino, main.py or code.py "
                                "in it; name the program's file");
        return NULL;
    }
    if (segsim_has_extension(path, ".c") && segsim_is_plain_file(path)) {
        segsim_error_set(
            error,
            "segsim does not compile bare C; build it first, as with avr-gcc -Os "
            "-mmcu=atmega328p -DF_CPU=16000000UL or with sdcc, and name the ELF or HEX file");
        return NULL;
    }
    if (segsim_find_native_board(options->mcu)) {
        segsim_error_set(error,
                         "segsim runs source code for the %s, but no built image; name the "
                         "sketch or the Python script",
                         options->mcu);
        return NULL;
    }
    return open_image(path, options, error);
}

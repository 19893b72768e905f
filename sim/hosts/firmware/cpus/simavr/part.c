#include "sim/hosts/firmware/cpus/simavr/part.h"

#include "sim/base/text.h"
#include "sim/hosts/firmware/cpus/mcs51/mcs51.h"
#include "sim/hosts/firmware/cpus/simavr/part_guess.h"

/* As in an ELF's flags, and avr-gcc's -mmcu=avr5. */
enum {
    AVR2 = 2, /* the instructions that every part has */
    AVR25 = 25,
    AVR35 = 35,
    AVR4 = 4,
    AVR5 = 5,
    AVR51 = 51,
    AVR6 = 6,
};

static bool find_part(segsim_avr_part *part, const char *name) {
    for (const segsim_avr_model *model = segsim_avr_models; model->layout; model++) {
        for (const char *const *known = model->names; *known; known++) {
            if (segsim_same_name(name, *known)) {
                *part = (segsim_avr_part){*known, model, segsim_arduino_board_with(*model->names),
                                          false};
                return true;
            }
        }
    }
    return false;
}

static bool refuse_unknown(const char *name, bool from_image, segsim_error *error) {
    char known[1024] = "";
    for (const segsim_avr_model *model = segsim_avr_models; model->layout; model++) {
        segsim_append_item(known, sizeof known, *model->names);
    }
    if (from_image) {
        return SEGSIM_FAIL(error,
                           "it was built for the %s, an MCU that simavr lacks; name a compatible "
                           "one with --mcu, or build it for one of %s",
                           name, known);
    }
    segsim_append_arduino_boards(known, sizeof known);
    char others[128] = "";
    segsim_mcs51_list_parts(others, sizeof others);
    return SEGSIM_FAIL(error,
                       "unknown MCU \"%.60s\"; an 8051 is one of %s; for an AVR, choose one of %s",
                       name, others, known);
}

bool segsim_avr_check_name(const char *name, segsim_error *error) {
    segsim_avr_part part;
    return segsim_arduino_board_named(name) || find_part(&part, name) ||
           refuse_unknown(name, false, error);
}

static unsigned architecture_of(const segsim_avr_part *part, uint32_t flash_size) {
    if (segsim_after_prefix(part->name, "attiny")) {
        return AVR25;
    }
    if (segsim_after_prefix(part->name, "at90usb")) {
        return AVR35;
    }
    if (flash_size <= 64 << 10) {
        return flash_size <= 8 << 10 ? AVR4 : AVR5;
    }
    return flash_size <= 128 << 10 ? AVR51 : AVR6;
}

static bool check_size(const segsim_avr_part *part, const char *memory, uint32_t needed,
                       uint32_t size, segsim_error *error) {
    return needed <= size ||
           SEGSIM_FAIL(error,
                       "it is too big: it needs %u bytes of %s, and the %s has %u; name the MCU "
                       "that it was built for with --mcu",
                       needed, memory, part->name, size);
}

static bool check_fit(const segsim_avr_part *part, const segsim_image *image, segsim_error *error) {
    const uint32_t flash_size = part->model->flash_kib << 10;
    const unsigned architecture = architecture_of(part, flash_size);
    if (image->architecture > AVR2 && image->architecture != architecture) {
        return SEGSIM_FAIL(error,
                           "it was built for architecture avr%u, and the %s is avr%u; name the MCU "
                           "that it was built for with --mcu",
                           image->architecture, part->name, architecture);
    }
    return check_size(part, "flash", image->flash_size, flash_size, error) &&
           check_size(part, "EEPROM", image->eeprom_size, part->model->eeprom_size, error);
}

bool segsim_avr_choose_part(segsim_avr_part *part, const char *named, const segsim_image *image,
                            segsim_error *error) {
    const char *guess = segsim_avr_guess_part(image);
    const char *likeliest = guess ? guess : "atmega328p";
    const char *unnamed = *image->part ? image->part : likeliest;
    const char *name = named ? named : unnamed;
    const segsim_arduino_board *board = segsim_arduino_board_named(name);
    segsim_avr_part own;
    if (board) {
        const bool fits =
            find_part(&own, unnamed) && segsim_arduino_board_takes(board, own.model->names[0]);
        name = fits ? own.name : board->parts[0];
    }
    if (!find_part(part, name)) {
        return refuse_unknown(name, !named, error);
    }
    if (board) {
        part->board = board;
        part->has_boot_loader = true;
    }
    if (find_part(&own, image->part) && own.model != part->model) {
        return SEGSIM_FAIL(error,
                           "it was built for the %s, not the %s; leave the MCU unnamed, or build "
                           "it with -mmcu=%s",
                           own.name, part->name, part->name);
    }
    return check_fit(part, image, error);
}

#include "sim/hosts/firmware/cpus/simavr/image.h"

#include <stdlib.h>
#include <string.h>

#include "sim/base/clock.h"
#include "sim/base/textfile.h"
#include "sim/hosts/firmware/cpus/intel_hex.h"
#include "sim/hosts/firmware/cpus/program_file.h"

enum {
    RAM_ORIGIN = 0x800000,
    EEPROM_ORIGIN = 0x810000,
    FUSE_ORIGIN = 0x820000,
    SPECIAL_END = 0xA00000, /* fuses, lock bits, the signature and simavr's tags lie below */
    ERASED = 0xFF,
};

static void store(uint8_t *memory, size_t capacity, uint32_t *size, uint64_t offset,
                  const uint8_t *bytes, size_t count) {
    *size = (uint32_t)segsim_min(segsim_max(*size, offset + count), UINT32_MAX);
    if (offset + count <= capacity) {
        memcpy(memory + offset, bytes, count);
    }
}

void segsim_image_store(segsim_image *image, uint32_t address, const uint8_t *bytes, size_t count) {
    if (count == 0) {
        return;
    }
    if (address < RAM_ORIGIN || address >= SPECIAL_END) {
        store(image->flash, sizeof image->flash, &image->flash_size, address, bytes, count);
    } else if (address >= EEPROM_ORIGIN && address < FUSE_ORIGIN) {
        store(image->eeprom, sizeof image->eeprom, &image->eeprom_size, address - EEPROM_ORIGIN,
              bytes, count);
    }
}

static void store_record(void *image, uint32_t address, const uint8_t *bytes, size_t count) {
    segsim_image_store(image, address, bytes, count);
}

static bool add_file(segsim_image *image, char *bytes, size_t size, segsim_error *error) {
    if (segsim_is_elf(bytes, size)) {
        return segsim_image_add_elf(image, bytes, size, error);
    }
    char *text = segsim_decode_text(bytes, size, error);
    const bool added =
        text && segsim_is_intel_hex(text)
            ? segsim_read_intel_hex(text, store_record, image, error)
            : SEGSIM_FAIL(error,
                          "it is not AVR firmware: neither an ELF nor an "
                          "Intel HEX file; name the .elf or .hex that "
                          "avr-gcc or the Arduino IDE built; for an 8051's raw .bin, add --mcu");
    free(text);
    return added;
}

static bool check_program(const segsim_image *image, segsim_error *error) {
    if (image->flash_size == 0) {
        return SEGSIM_FAIL(error, "it puts nothing in the flash; name the file with the program");
    }
    if (image->flash_size > SPECIAL_END) {
        return SEGSIM_FAIL(error,
                           "it is not AVR firmware: it loads up to address 0x%08X; for other "
                           "MCUs, test the driver with libsegsim",
                           image->flash_size - 1);
    }
    return true;
}

segsim_image *segsim_image_parse(char *bytes, size_t size, segsim_error *error) {
    segsim_image *image = calloc(1, sizeof *image);
    if (!image) {
        segsim_error_set(error, "out of memory");
        return NULL;
    }
    memset(image->flash, ERASED, sizeof image->flash);
    memset(image->eeprom, ERASED, sizeof image->eeprom);
    if (!add_file(image, bytes, size, error) || !check_program(image, error)) {
        segsim_image_free(image);
        return NULL;
    }
    return image;
}

segsim_image *segsim_image_read(const char *path, segsim_error *error) {
    size_t size = 0;
    char *bytes = segsim_read_program_file(path, &size, error);
    segsim_image *image = bytes ? segsim_image_parse(bytes, size, error) : NULL;
    free(bytes);
    return image;
}

void segsim_image_free(segsim_image *image) {
    if (image) {
        free(image->functions);
        free(image);
    }
}

const char *segsim_image_function_at(const segsim_image *image, uint32_t address) {
    for (size_t i = 0; i < image->function_count; i++) {
        if (address - image->functions[i].address < image->functions[i].size) {
            return image->functions[i].name;
        }
    }
    return NULL;
}

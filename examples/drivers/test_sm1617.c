#include "hal_segsim.h"
#include "sm1617.h"

static void shows_letters(segsim_device *chip) {
    CHECK(sm1617_show((const uint8_t[]){0x76, 0x79, 0x38, 0x73}, 4));
    segsim_device_settle(chip);
    CHECK(segsim_device_shows(chip, "HELP"));
    CHECK(segsim_device_duty(chip) == 10);
}

static void reads_a_key(segsim_device *chip) {
    uint8_t code = 0;
    CHECK(sm1617_read_key(&code) && code == SM1617_NO_KEY);
    segsim_device_press_key(chip, "K2:KS5");
    segsim_device_settle(chip);
    CHECK(sm1617_read_key(&code) && code == SM1617_KEY(2, 5));
}

int main(void) {
    segsim_device *chip = test_begin("sm1617");
    CHECK(sm1617_begin(3));
    shows_letters(chip);
    reads_a_key(chip);
    return test_end();
}

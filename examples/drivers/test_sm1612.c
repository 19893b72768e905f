#include "hal_segsim.h"
#include "sm1612.h"

#define MS UINT64_C(1000000)

static void shows_digits(segsim_device *chip) {
    CHECK(sm1612_show((const uint8_t[]){0x06, 0xDB, 0x4F, 0x66}, 4));
    segsim_device_settle(chip);
    CHECK(segsim_device_shows(chip, "12.34"));
    CHECK(segsim_device_duty(chip) == 14);
}

static void reads_keys(segsim_device *chip) {
    uint32_t keys = 0;
    segsim_device_press_key(chip, "K1:KS3");
    segsim_device_press_key(chip, "K2:KS10");
    segsim_device_settle(chip);
    CHECK(sm1612_read_keys(&keys) && keys == (SM1612_KEY(1, 3) | SM1612_KEY(2, 10)));

    segsim_device_release_key(chip, "K2:KS10");
    segsim_device_settle(chip);
    CHECK(sm1612_read_keys(&keys) && keys == SM1612_KEY(1, 3));
}

static void beeps_through_other_traffic(segsim_device *chip) {
    uint32_t keys = 0;
    CHECK(sm1612_beep(false));
    CHECK(sm1612_read_keys(&keys) && sm1612_show(NULL, 0));
    segsim_device_delay_ns(chip, 240 * MS);
    CHECK(segsim_device_buzzer_hz(chip) == 4000);
    segsim_device_delay_ns(chip, 20 * MS);
    CHECK(segsim_device_buzzer_hz(chip) == 0);

    CHECK(sm1612_beep(true));
    segsim_device_delay_ns(chip, 990 * MS);
    CHECK(segsim_device_buzzer_hz(chip) == 4000);
}

int main(void) {
    segsim_device *chip = test_begin("sm1612");
    CHECK(sm1612_begin(7));
    shows_digits(chip);
    reads_keys(chip);
    beeps_through_other_traffic(chip);
    return test_end();
}

/* Stands in for the folder above in a build without simavr. */
#include "sim/firmware/firmware.h"

static bool refuse(segsim_error *error) {
    return SEGSIM_FAIL(error, "this segsim was built without simavr, so it cannot run firmware; "
                              "install libsimavr-dev and libelf-dev, and configure it with "
                              "-DSEGSIM_WITH_AVR=ON");
}

bool segsim_open_firmware(segsim_rig *rig, const char *path, const segsim_options *options,
                          segsim_error *error) {
    return segsim_firmware_host(rig, path, options, NULL, error);
}

segsim_host *segsim_firmware_host(segsim_rig *rig, const char *path, const segsim_options *options,
                                  segsim_sim_config *config, segsim_error *error) {
    (void)rig, (void)options, (void)config;
    refuse(error);
    segsim_error_locate(error, "%s", path);
    return NULL;
}

bool segsim_firmware_power_cycle(segsim_host *host, segsim_sim *sim, segsim_error *error) {
    (void)host, (void)sim;
    return refuse(error);
}

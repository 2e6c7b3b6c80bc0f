/* A ZED-F9P, and a NEO-M8P with the older configuration messages. */
#include "sim/ubx/parts.h"

static const struct sim_connector connectors[] = {
    {"uart1", UBX_UART1, true}, {"uart2", UBX_UART2, true}, {"usb", UBX_USB, false}, {0}};

const struct sim_model sim_ubx_model = {
    .name = "ubx",
    .protocol = PROTOCOL_UBX,
    .usual_baud = 38400,
    .constellations = SIM_EVERY_SYSTEM,
    .has_rtk = true,
    .has_second_band = true,
    .connectors = connectors,
    .send_cycle = sim_ubx_send_cycle,
    .obey = sim_ubx_obey,
    .power_on = sim_ubx_power_on,
};

const struct sim_model sim_ubx8_model = {
    .name = "ubx8",
    .protocol = PROTOCOL_UBX,
    .usual_baud = 9600,
    .constellations = SIM_WITH_GLONASS,
    .has_rtk = true,
    .connectors = connectors,
    .send_cycle = sim_ubx_send_cycle,
    .obey = sim_ubx_obey,
    .power_on = sim_ubx_power_on,
};

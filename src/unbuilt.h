/* Parts that are declared but may not be built yet resolve to NULL. */
#pragma once
#pragma weak mqtt_output
#pragma weak chrony_output
#pragma weak http_output
#pragma weak control_output
#pragma weak ctl_subcommand
#pragma weak commands_open
#pragma weak commands_close
#pragma weak commands_forward
#pragma weak corrections_open
#pragma weak corrections_close
#pragma weak corrections_configure
#pragma weak corrections_add_status

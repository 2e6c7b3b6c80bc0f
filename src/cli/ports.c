/* navgate ports: the serial ports of this machine, from sysfs. libserialport 0.1.2 lists none at
 * all if one of them has no node in /dev, as in a container. */
#include <dirent.h>
#include <errno.h>
#include <glob.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "base/log.h"
#include "base/text.h"
#include "cli/command.h"

#define TTY_CLASS "/sys/class/tty"

enum { USB_LEVELS_MAX = 4, TTYS_MAX = 4096 };

static const char help[] =
    "usage: navgate ports\n\n"
    "Lists the serial ports, with the USB ids and names of those that have any, and the names\n"
    "under /dev/serial/by-id that stay the same when a receiver is plugged in elsewhere.\n"
    "The kernel's GNSS devices follow them.\n\n"
    "Example:\n"
    "  navgate ports\n";

struct attribute {
    char text[256]; /* empty if there is none */
};

static struct attribute attribute_of(const char *directory, const char *name)
{
    struct attribute value = {""};
    char path[PATH_MAX];
    snprintf(path, sizeof path, "%.2048s/%s", directory, name);
    FILE *file = fopen(path, "re");
    if (file && fgets(value.text, sizeof value.text, file))
        value.text[strcspn(value.text, "\n")] = '\0';
    if (file)
        fclose(file);
    return value;
}

/* The strings come from the device. */
static void add_name(struct text *line, const char *before, const char *name)
{
    if (*name) {
        text_add(line, before);
        text_printable(line, name, strlen(name));
    }
}

/* The USB device lies a level or two above the port's own. False if there is none. */
static bool add_usb_names(struct text *line, const char *tty)
{
    char buffer[PATH_MAX];
    struct text path = text_over(buffer, sizeof buffer);
    text_format(&path, "%s/device", tty);
    for (int level = 0; level < USB_LEVELS_MAX; level++) {
        text_add(&path, "/..");
        const char *usb = text_string(&path);
        if (!*attribute_of(usb, "idVendor").text)
            continue;
        add_name(line, " USB ", attribute_of(usb, "idVendor").text);
        add_name(line, ":", attribute_of(usb, "idProduct").text);
        add_name(line, " ", attribute_of(usb, "manufacturer").text);
        add_name(line, " ", attribute_of(usb, "product").text);
        add_name(line, ", serial ", attribute_of(usb, "serial").text);
        return true;
    }
    return false;
}

static const char *access_remark(const char *device)
{
    if (access(device, R_OK | W_OK) == 0)
        return "";
    return errno == ENOENT ? " (not in this /dev)" : " (no access: join the group dialout)";
}

static void add_stable_name(struct text *line, const char *device)
{
    glob_t links = {0};
    glob("/dev/serial/by-id/*", 0, NULL, &links);
    for (size_t i = 0; i < links.gl_pathc; i++) {
        char target[PATH_MAX];
        if (realpath(links.gl_pathv[i], target) && strcmp(target, device) == 0)
            add_name(line, "\n    also ", links.gl_pathv[i]);
    }
    globfree(&links);
}

/* Consoles and ptys have no device, and a spare port of the 8250 driver has type 0. */
static bool is_serial_port(const char *tty)
{
    char device[PATH_MAX];
    snprintf(device, sizeof device, "%.2048s/device", tty);
    return access(device, F_OK) == 0 && strcmp(attribute_of(tty, "type").text, "0") != 0;
}

/* False if the tty is no serial port. */
static bool print_port(const char *name)
{
    char tty[PATH_MAX], device[PATH_MAX], buffer[2048];
    snprintf(tty, sizeof tty, TTY_CLASS "/%s", name);
    snprintf(device, sizeof device, "/dev/%s", name);
    bool is_bluetooth = strncmp(name, "rfcomm", strlen("rfcomm")) == 0;
    if (!is_bluetooth && !is_serial_port(tty))
        return false;
    struct text line = text_over(buffer, sizeof buffer);
    text_format(&line, "%-14s", device);
    if (is_bluetooth)
        text_add(&line, " Bluetooth");
    else if (!add_usb_names(&line, tty))
        text_add(&line, " built in");
    text_add(&line, access_remark(device));
    add_stable_name(&line, device);
    puts(text_string(&line));
    return true;
}

/* They are no ttys. */
static size_t print_gnss_devices(void)
{
    glob_t devices = {0};
    glob("/dev/gnss[0-9]*", 0, NULL, &devices);
    size_t count = devices.gl_pathc;
    for (size_t i = 0; i < count; i++)
        printf("%-14s the kernel's GNSS device%s\n", devices.gl_pathv[i],
               access_remark(devices.gl_pathv[i]));
    globfree(&devices);
    return count;
}

static int by_name(const void *a, const void *b)
{
    return strverscmp(*(char *const *)a, *(char *const *)b);
}

static size_t print_ports(DIR *ttys)
{
    char *names[TTYS_MAX];
    size_t count = 0, found = 0;
    for (const struct dirent *entry; count < TTYS_MAX && (entry = readdir(ttys));)
        names[count++] = must_copy(entry->d_name);
    qsort(names, count, sizeof *names, by_name);
    for (size_t i = 0; i < count; i++) {
        found += print_port(names[i]);
        free(names[i]);
    }
    return found;
}

static int run(int argc, char **argv)
{
    if (argc > 1)
        return usage_error("ports", "unexpected argument '%s'", argv[1]);
    DIR *ttys = opendir(TTY_CLASS);
    if (!ttys) {
        log_error("cannot list the serial ports; is /sys mounted?");
        return EXIT_FAILED;
    }
    size_t found = print_ports(ttys);
    closedir(ttys);
    if (print_gnss_devices() + found == 0)
        log_info(
            "no serial ports found; after plugging a receiver in, 'dmesg' shows what became of it");
    return EXIT_DONE;
}

const struct subcommand ports_subcommand = {"ports", "list the serial ports", help, run};

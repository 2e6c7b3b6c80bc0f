/* Sentences of a receiver that stands still, so many seconds after noon on 2024-03-05. */
#pragma once

#include <stdio.h>

#include "support/heard.h"

#define PLACE "4807.038,N,01131.000,E"

static inline void say_at(const char *type, int second, const char *rest)
{
    char body[120];
    snprintf(body, sizeof body, "GP%s,12%02d%02d.00,%s", type, second / 60, second % 60, rest);
    say_nmea(body);
}

static inline void rmc(int second)
{
    say_at("RMC", second, "A," PLACE ",10.0,84.4,050324,,");
}

static inline void gga(int second)
{
    say_at("GGA", second, PLACE ",1,08,0.9,545.4,M,46.9,M,,");
}

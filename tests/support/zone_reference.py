"""A zone analysis worked as one would by hand, from E/One's printed tables. It shares no code with xlcalc."""

import math
import random
from functools import cache
from typing import NamedTuple

from tests.support.published import table

USUAL_SIZES = (1.25, 1.5, 2, 3, 4, 6, 8)


class Zone(NamedTuple):
    name: object
    connects_to: object
    pumps: object = 3
    size: object = None
    length: object = 200
    main_elevation: object = 40
    pump_elevation: object = 10


EXAMPLE = [Zone(*row.values()) for row in table("eone_zone_inputs")]
BORES = {(row["pipe"], row["size_in"]): row["standard_id_in"] for row in table("eone_friction")}
BAND_TOPS = [int(row["cores_to"]) for row in table("eone_sim_ops")]


def running(cores):
    tops = [0, *BAND_TOPS, *range(BAND_TOPS[-1] + 33, int(cores) + 33, 33)]
    return next(count for count, top in enumerate(tops) if cores <= top)


def key(name):
    return f"{name:g}" if isinstance(name, int | float) else (name or "").strip().lower()


class Network:
    """`rows` may hold None for a blank row. Each method named after a column gives one zone's value in it."""

    def __init__(self, rows, pipe="PVC SDR21", c=150, gpm=11, gpd=200, lateral=0):
        self.rows, self.pipe, self.c, self.gpm, self.gpd, self.lateral = rows, pipe, c, gpm, gpd, lateral
        self.zones = {key(zone.name): zone for zone in rows if zone}
        self.above, self.zone_accum_pumps = cache(self.above), cache(self.zone_accum_pumps)

    def column(self, name):
        values = [zone and getattr(self, name)(zone) for zone in self.rows]
        while values and values[-1] is None:
            values.pop()
        return values

    def below(self, zone):
        found = self.zones.get(key(zone.connects_to))
        return None if found is zone else found

    def above(self, zone):
        return [other for other in self.zones.values() if self.below(other) is zone]

    def path(self, zone):
        return [zone, *self.path(self.below(zone))] if zone else []

    def zone_accum_pumps(self, zone):
        return zone.pumps + sum(map(self.zone_accum_pumps, self.above(zone)))

    def zone_sim_ops(self, zone):
        return running(self.zone_accum_pumps(zone))

    def zone_max_flow_gpm(self, zone):
        return self.gpm * self.zone_sim_ops(zone)

    def zone_suggested_size_in(self, zone):
        flow = self.zone_max_flow_gpm(zone)
        return max((size for size in USUAL_SIZES if 0.4085 * flow / BORES[self.pipe, size] ** 2 >= 2), default=1.25)

    def zone_size_used_in(self, zone):
        return zone.size or self.zone_suggested_size_in(zone)

    def zone_bore_in(self, zone):
        return BORES[self.pipe, self.zone_size_used_in(zone)]

    def zone_velocity_fps(self, zone):
        return 0.4085 * self.zone_max_flow_gpm(zone) / self.zone_bore_in(zone) ** 2

    def zone_loss_per_100ft(self, zone):
        return 0.2083 * (100 / self.c * self.zone_max_flow_gpm(zone)) ** 1.852 / self.zone_bore_in(zone) ** 4.8655

    def zone_friction_ft(self, zone):
        return self.zone_loss_per_100ft(zone) * zone.length / 100

    def zone_accum_friction_ft(self, zone):
        return sum(map(self.zone_friction_ft, self.path(zone)))

    def zone_static_head_ft(self, zone):
        return max(zone.main_elevation - zone.pump_elevation, 0)

    def zone_tdh_ft(self, zone):
        return self.zone_accum_friction_ft(zone) + self.zone_static_head_ft(zone) + self.lateral

    def zone_own_retention_h(self, zone):
        gallons = math.pi * (self.zone_bore_in(zone) / 24) ** 2 * zone.length * 7.481
        return 24 * gallons / (self.gpd * self.zone_accum_pumps(zone))

    def zone_retention_h(self, zone):
        return sum(map(self.zone_own_retention_h, self.path(zone)))

    def zone_highest_main_ft(self, zone):
        return max(each.main_elevation for each in self.path(zone))

    def zone_inlet_count(self, zone):
        return len(self.above(zone))


def random_rows(seed, count, outfalls=1, blanks=0):
    """A branching network in shuffled rows, with its names and outfalls written in each way that is allowed."""
    rng = random.Random(seed)
    names = [rng.choice([number, f"Z{number}", f"Elm St {number}"]) for number in range(1, count + 1)]
    rows = [None] * blanks
    for index, name in enumerate(names):
        if index < outfalls:
            target = rng.choice([name, None, 0, "Outfall"])
        else:
            target = names[rng.randrange(max(0, index - 6), index)]
            target = rng.choice([target, f" {target} ".upper()])
        size = rng.choice([None, None, 1.5, 2, 3, 4])
        elevations = rng.randint(0, 600) / 10, rng.randint(-100, 500) / 10
        rows.append(Zone(name, target, rng.randint(1, 9), size, rng.randint(50, 900), *elevations))
    rng.shuffle(rows)
    return rows

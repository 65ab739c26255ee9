#!/usr/bin/env python3
"""Adds the fixtures that are missing, with their expected results. It never changes one that exists."""
import itertools

import bad_fixtures
import catalogue
import fixtures_1_1
import fixtures_depths
import fixtures_fields
import fixtures_long
import fixtures_transforms
import good_fixtures


def described():
    return itertools.chain(good_fixtures.every(), bad_fixtures.every(), fixtures_1_1.every(),
                           fixtures_depths.every(), fixtures_transforms.every(), fixtures_long.every(),
                           fixtures_fields.every())


if __name__ == "__main__":
    for fixture in described():
        if not (catalogue.FOLDER / fixture.name).exists():
            catalogue.add(fixture)
            print("added", fixture.name)

"""Asks GEOS, through Shapely, about GeoJSON feature collections.

validate FILE   prints what is wrong with each bad polygon, then the number of good ones
time A B        prints the seconds that a labelled overlay takes, reading excluded
"""

import json
import sys
import time
import warnings
from fractions import Fraction

from shapely.geometry import shape
from shapely.ops import polygonize, unary_union
from shapely.prepared import prep
from shapely.strtree import STRtree
from shapely.validation import explain_validity


def read(path):
    with open(path, encoding="utf-8") as file:
        return [shape(feature["geometry"]) for feature in json.load(file)["features"]]


def counterclockwise(ring):
    """Decides in exact arithmetic, which slivers need, at the lowest vertex."""
    points = list(ring.coords)[:-1]
    i = points.index(min(points))
    (ax, ay), (bx, by), (cx, cy) = (map(Fraction, points[(i + k) % len(points)]) for k in (-1, 0, 1))
    return (bx - ax) * (cy - ay) > (by - ay) * (cx - ax)


def validate(polygons):
    good = 0
    for polygon in polygons:
        if not polygon.is_valid:
            print(explain_validity(polygon))
        elif not counterclockwise(polygon.exterior) or any(map(counterclockwise, polygon.interiors)):
            print("wound the wrong way:", polygon.wkt)
        else:
            good += 1
    print(good)


def containing(features, points):
    """Returns for each point the positions of the features that hold it."""
    tree = STRtree(features)
    near = getattr(tree, "query_items", tree.query)  # Shapely 1.8 or 2
    prepared = [prep(feature) for feature in features]
    return [[i for i in near(point) if prepared[i].contains(point)] for point in points]


def overlay(a, b):
    """Unions the boundaries, polygonizes them and labels the faces."""
    faces = list(polygonize(unary_union([feature.boundary for feature in a + b])))
    points = [face.representative_point() for face in faces]
    return list(zip(faces, containing(a, points), containing(b, points)))


def main(command, *paths):
    warnings.simplefilter("ignore")
    layers = [read(path) for path in paths]
    if command == "validate":
        validate(*layers)
    else:
        start = time.perf_counter()
        overlay(*layers)
        print(time.perf_counter() - start)


if __name__ == "__main__":
    main(*sys.argv[1:])

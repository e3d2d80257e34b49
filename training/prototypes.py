"""Clusters the training photos' patches, and draws each cluster so that it can be named.

usage: prototypes.py DATA SHEETS_FOLDER

No set labels sky, roofs or people, and two label almost nothing. But patches that the backbone
finds alike are nearly always one thing, so naming a few hundred clusters labels them all.
This writes prototypes.npy, the clusters' centres; prototypes.txt must then be written anew.
"""

import sys
from pathlib import Path

import cv2
import numpy as np
import torch
from torch import Tensor
from torch.nn import functional

from backbone import PATCH, WIDTH
from cache_features import cached_features
from facades import Picture
from street_sets import all_photos, bits

CENTRES = Path(__file__).with_name("prototypes.npy")
NAMES = Path(__file__).with_name("prototypes.txt")
CLUSTERS = 480
EXAMPLES = 8
REACH = 3  # patches round an example
TILE_PX = 98
ROWS, COLUMNS = 15, 2  # of clusters on a sheet


def directions(features: Tensor) -> Tensor:
    """Of the last block, which says most of what a thing is."""
    return functional.normalize(features[..., -WIDTH:].float(), dim=-1)


def read_prototypes() -> tuple[Tensor, Tensor]:
    """The centres, and the classes that each may be of; none for a cluster that is mixed."""
    centres = torch.from_numpy(np.load(CENTRES)).float()
    allowed = torch.zeros(len(centres), dtype=torch.int32)
    for line in NAMES.read_text().splitlines():
        if line and not line.startswith("#"):
            names, numbers = line.split(":")
            allowed[[int(number) for number in numbers.split()]] = bits(names)
    return centres, allowed


def spherical_k_means(points: Tensor) -> Tensor:
    # Seeded as in k-means++, which gives rare things clusters of their own.
    few = points[torch.randperm(len(points))[:30000]]
    centres = few[:1]
    distances = 1 - few @ few[0]
    while len(centres) < CLUSTERS:
        chosen = few[torch.multinomial(distances.clamp(min=0) ** 3, 1)]
        centres = torch.cat([centres, chosen])
        distances = torch.minimum(distances, 1 - few @ chosen[0])
    for _ in range(12):
        nearest = (points @ centres.T).argmax(1)
        centres = functional.normalize(centres.index_add(0, nearest, points), dim=1)
    return centres


def tile_of(picture: Picture, row: int, column: int) -> Picture:
    side = (2 * REACH + 1) * PATCH
    middle = ((column + 0.5) * PATCH, (row + 0.5) * PATCH)
    tile: Picture = cv2.resize(cv2.getRectSubPix(picture, (side, side), middle), (TILE_PX, TILE_PX))
    low, high = (TILE_PX * (REACH + k) // (2 * REACH + 1) for k in (0, 1))
    cv2.rectangle(tile, (low - 1, low - 1), (high, high), (255, 0, 0))
    return tile


def main(data: Path, sheets: Path) -> None:
    torch.manual_seed(1)
    photos = all_photos(data)
    grids = [directions(cached_features(data, photo)) for photo in photos]
    places = [
        (index, row, column)
        for index, (photo, grid) in enumerate(zip(photos, grids))
        if not photo.name.startswith("cmp")  # It has full labels.
        for row in range(grid.shape[0])
        for column in range(grid.shape[1])
    ]
    places = [places[i] for i in torch.randperm(len(places))[:160000]]
    points = torch.stack([grids[index][row, column] for index, row, column in places])
    centres = spherical_k_means(points)
    np.save(CENTRES, centres.half().numpy())

    sizes = [(PATCH * grid.shape[1], PATCH * grid.shape[0]) for grid in grids]
    pictures = [
        cv2.resize(photo.picture(), size, interpolation=cv2.INTER_AREA)
        for photo, size in zip(photos, sizes)
    ]
    nearest = (points @ centres.T).argmax(1)
    strips = np.full((CLUSTERS, TILE_PX + 4, EXAMPLES * TILE_PX + 60, 3), 255, np.uint8)
    for cluster, strip in enumerate(strips):
        cv2.putText(strip, str(cluster), (2, 55), cv2.FONT_HERSHEY_SIMPLEX, 0.85, (0, 0, 0), 2)
        for k, member in enumerate((nearest == cluster).nonzero()[:EXAMPLES, 0]):
            index, row, column = places[member]
            left = 60 + k * TILE_PX
            strip[:TILE_PX, left : left + TILE_PX] = tile_of(pictures[index], row, column)
    sheets.mkdir(exist_ok=True)
    for number, sheet in enumerate(strips.reshape(-1, COLUMNS, ROWS, *strips.shape[1:])):
        joined = np.hstack([np.vstack(list(column)) for column in sheet])
        cv2.imwrite(str(sheets / f"{number:02}.png"), joined[..., ::-1])


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    main(Path(sys.argv[1]), Path(sys.argv[2]))

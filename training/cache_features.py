"""Keeps the backbone's features of each training photo in DATA/features.

usage: cache_features.py DATA

A run that was stopped goes on where it was.
"""

import sys
from pathlib import Path

import numpy as np
import torch
from torch import Tensor

from backbone import Backbone, grid_of
from street_sets import Photo, all_photos


def path_of(data: Path, photo: Photo) -> Path:
    return data / "features" / f"{photo.name}.pt"


def cached_features(data: Path, photo: Photo) -> Tensor:
    return torch.load(path_of(data, photo))


def main(data: Path) -> None:
    backbone = Backbone()
    random = np.random.default_rng(1)
    for photo in all_photos(data):
        # Sizes vary, so that the head depends on none.
        patches = int(random.uniform(700, 1400))
        path = path_of(data, photo)
        if not path.exists():
            picture = photo.picture()
            path.parent.mkdir(exist_ok=True)
            unfinished = path.with_suffix(".part")
            torch.save(backbone.features(picture, grid_of(picture, patches)).half(), unfinished)
            unfinished.rename(path)


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    main(Path(sys.argv[1]))

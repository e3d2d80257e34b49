"""The photos that the labelling head learns from, and what their own labels say.

A label is partial: a bit for each class that a pixel may be of. In DATA:

    flats/   a-hwang/building-facade-segmentation (CC BY 4.0): its `train` folder
    signs/   Urban-Research-Lab/building-facades-advertising-dataset (CC0)
    houses/  emanhamed/Houses-dataset (E. Ahmed and M. Moustafa): N_frontal.jpg, from 400 up
    cmp/     the CMP Facade Database (R. Tylecek and R. Sara)
"""

import json
import re
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any, TypeAlias

import cv2
import numpy as np
from numpy.typing import NDArray

from facades import Picture, read_cmp, split

# As in src/capture/perceive/labels.h.
CLASSES = "sky ground plant vehicle person clutter wall roof window door balcony shop trim".split()
Allowed: TypeAlias = NDArray[np.uint16]


def bits(names: str) -> int:
    return sum(1 << CLASSES.index(name) for name in names.split())


ANY = bits(" ".join(CLASSES))
# What stands before a building is often not cut out of its outline or its boxes.
IN_FRONT = bits("plant vehicle person clutter")


@dataclass
class Photo:
    name: str
    path: Path
    allowed: Callable[[Picture], Allowed]

    def picture(self) -> Picture:
        return cv2.cvtColor(cv2.imread(str(self.path)), cv2.COLOR_BGR2RGB)


def unlabelled(picture: Picture) -> Allowed:
    return np.full(picture.shape[:2], ANY, np.uint16)


def fill_box(allowed: Allowed, box: NDArray[Any], classes: int) -> None:
    left, top, right, bottom = box.round().astype(int).clip(0)
    allowed[top:bottom, left:right] = classes


def from_polygons(outlines: list[tuple[str, list[float]]], picture: Picture) -> Allowed:
    painted = {  # The later lie over the earlier.
        "street": bits("ground") | IN_FRONT,
        "facade": bits("wall roof door shop trim window balcony") | IN_FRONT,
        "shop": bits("shop") | IN_FRONT,
        "window": bits("window"),
        "balcony-fence": bits("balcony"),
        "vegetation": bits("plant ground"),
        "fence": bits("clutter plant"),
        "traffic-infrastructure": bits("clutter"),
        "car": bits("vehicle"),
    }
    allowed = unlabelled(picture)
    for name, classes in painted.items():
        for own, points in outlines:
            if own == name:
                corners = np.reshape(points, (-1, 2)).round().astype(np.int32)
                cv2.fillPoly(allowed, [corners], classes)
    return allowed


def is_near_scored_building(name: str) -> bool:
    """Photos are numbered along the street, so whole runs of them are left out."""
    if numbered := re.match(r"IMG_(\d+)", name):
        return not (800 <= int(numbered[1]) < 900 or 5970 <= int(numbered[1]) < 6060)
    return name.startswith("20230329_200")


def flats(folder: Path) -> list[Photo]:
    coco = json.loads((folder / "train/_annotations.coco.json").read_text())
    names = {category["id"]: category["name"] for category in coco["categories"]}
    photos = []
    for image in sorted(coco["images"], key=lambda image: image["file_name"]):
        if not is_near_scored_building(image["file_name"]):
            outlines = [
                (names[note["category_id"]], points)
                for note in coco["annotations"]
                if note["image_id"] == image["id"]
                for points in note["segmentation"]
            ]
            path = folder / "train" / image["file_name"]
            photos.append(Photo(f"flats-{image['id']}", path, partial(from_polygons, outlines)))
    return photos


def from_boxes(labels: Path, picture: Picture) -> Allowed:
    painted = {0: bits("window shop"), 1: bits("door") | IN_FRONT, 4: bits("shop clutter")}
    allowed = unlabelled(picture)
    size = np.array(picture.shape[1::-1])
    for line in labels.read_text().splitlines():
        kind, *numbers = line.split()
        middle, extent = np.array(numbers, float).reshape(2, 2) * size
        if int(kind) in painted:
            # Seen at a slant, only a box's middle is sure to be the thing.
            box = np.concatenate([middle - 0.4 * extent, middle + 0.4 * extent])
            fill_box(allowed, box, painted[int(kind)])
    return allowed


def signs(folder: Path) -> list[Photo]:
    root = folder / "FacadeDatasetConverted"
    labels = root / "labels/train"
    return [
        Photo(f"signs-{path.stem}", path, partial(from_boxes, labels / f"{path.stem}.txt"))
        for path in sorted((root / "images/train").glob("*.jpg"))
    ]


def houses(folder: Path) -> list[Photo]:
    paths = [folder / f"{number}_frontal.jpg" for number in range(400, 536)]
    return [Photo(f"houses-{path.stem}", path, unlabelled) for path in paths]


def from_cmp(path: Path, picture: Picture) -> Allowed:
    painted = {
        # Its box reaches up to the highest gable.
        "facade": bits("wall roof sky") | IN_FRONT,
        "pillar molding cornice sill deco": bits("trim"),
        "shop": bits("shop") | IN_FRONT,
        "window blind": bits("window"),
        "door": bits("door"),
        "balcony": bits("balcony"),
    }
    allowed = unlabelled(picture)
    facade = read_cmp(path)
    for names, classes in painted.items():
        for box in facade.boxes_of(*names.split()):
            fill_box(allowed, box, classes)
    return allowed


def cmp(folder: Path) -> list[Photo]:
    return [Photo(path.stem, path, partial(from_cmp, path)) for path in split(folder)["train"]]


def all_photos(data: Path) -> list[Photo]:
    """Neighbours in a set are much alike, so every second or third will do."""
    return [
        *houses(data / "houses"),
        *flats(data / "flats")[::2],
        *signs(data / "signs")[::3],
        *cmp(data / "cmp")[::2],
    ]

"""Trains the small built-in model to say what the backbone and its head say.

usage: distil_labels.py DATA HEAD.onnx OUT.onnx [STEPS]

Run cache_features.py first. A run that was stopped goes on from OUT.checkpoint, which a finished
run removes.
"""

import sys
from dataclasses import dataclass
from pathlib import Path

import cv2
import numpy as np
import torch
from torch import Tensor, nn

from cache_features import cached_features
from facades import Floats, Picture, Random
from street_sets import CLASSES, Photo, all_photos
from train import Residual, layer

USUAL_STEPS = 2400
BATCH = 12
SIDE = 192
# As in src/capture/perceive/segment.cpp.
STRIDE = 8
PIXELS = 320 * 240


class Student(nn.Module):
    """RGB and the height in the photo, each from -1 to 1, with sides that 32 divides, give
    logits at an eighth of the size."""

    def __init__(self) -> None:
        super().__init__()
        self.fine = nn.Sequential(layer(4, 16, 2), layer(16, 32, 2), layer(32, 64, 2), Residual(64))
        self.middle = nn.Sequential(layer(64, 96, 2), Residual(96), Residual(96))
        self.coarse = nn.Sequential(layer(96, 128, 2), Residual(128), Residual(128))
        self.to_middle = nn.ConvTranspose2d(128, 96, 2, 2)
        self.after_middle = layer(96, 96)
        self.to_fine = nn.ConvTranspose2d(96, 64, 2, 2)
        self.head = nn.Sequential(layer(64, 64), nn.Conv2d(64, len(CLASSES), 1))

    def forward(self, pictures: Tensor) -> Tensor:
        fine = self.fine(pictures)
        middle = self.middle(fine)
        middle = self.after_middle(middle + self.to_middle(self.coarse(middle)))
        return self.head(fine + self.to_fine(middle))


@dataclass
class Lesson:
    picture: Picture
    # Rows by columns by classes, coarser than the picture.
    probabilities: Floats


def lesson_of(data: Path, photo: Photo, head: cv2.dnn.Net) -> Lesson:
    head.setInput(cached_features(data, photo).float().permute(2, 0, 1)[None].numpy().copy())
    probabilities = torch.from_numpy(head.forward()[0]).softmax(0).permute(1, 2, 0).numpy()
    picture = photo.picture()
    zoom = 1.2 * (PIXELS / picture[..., 0].size) ** 0.5
    return Lesson(cv2.resize(picture, None, None, zoom, zoom, cv2.INTER_AREA), probabilities.copy())


def recoloured(picture: Picture, random: Random) -> Floats:
    """From -1 to 1, under another exposure, colour cast and saturation."""
    values = np.arange(256, dtype=np.float32)[:, None] / 255
    gains = np.exp(random.normal(0, 0.15) + random.normal(0, 0.05, 3))
    curves = (gains * values ** np.exp(random.normal(0, 0.25))).clip(0, 1).astype(np.float32)
    colours = cv2.LUT(picture, 2 * curves[None] - 1)
    saturation = random.uniform(0.5, 1.3)
    mixed: Floats = cv2.transform(colours, saturation * np.eye(3) + (1 - saturation) / 3)
    return mixed


def crop_of(lesson: Lesson, random: Random) -> tuple[Floats, Floats]:
    size = np.array(lesson.picture.shape[1::-1])
    extent = np.minimum(SIDE * np.exp(random.uniform(-0.2, 0.6) + random.normal(0, 0.08, 2)), size)
    corner = random.uniform(0, 1, 2) * (size - extent)
    if random.random() < 0.5:
        corner[0], extent[0] = corner[0] + extent[0], -extent[0]

    def cut(source: Picture | Floats, side: int) -> Picture | Floats:
        zoom = np.array(source.shape[1::-1]) / size
        step = zoom * extent / side
        to_source = np.column_stack([np.diag(step), zoom * corner + step / 2 - 0.5])
        flags = cv2.INTER_LINEAR | cv2.WARP_INVERSE_MAP
        return cv2.warpAffine(source, to_source, (side, side), None, flags, cv2.BORDER_REPLICATE)

    heights = 2 * (corner[1] + extent[1] * (np.arange(SIDE) + 0.5) / SIDE) / size[1] - 1
    # Photos are framed higher or lower.
    heights = np.tile(heights.astype(np.float32)[:, None] + random.uniform(-0.2, 0.2), SIDE)
    classes = np.dsplit(lesson.probabilities, range(4, len(CLASSES), 4))  # OpenCV warps up to four.
    return (
        np.dstack([recoloured(cut(lesson.picture, SIDE), random), heights]),
        np.dstack([cut(some, SIDE // STRIDE) for some in classes]),
    )


def train(data: Path, head: Path, out: Path, steps: int) -> None:
    torch.manual_seed(1)
    torch.set_flush_denormal(True)
    teacher = cv2.dnn.readNetFromONNX(str(head))
    lessons = [lesson_of(data, photo, teacher) for photo in all_photos(data)]
    cv2.setNumThreads(1)
    # Most photos are close views of walls; those with more of a street have more to teach.
    built = CLASSES.index("wall")
    shares = 0.2 + np.array([one.probabilities[..., :built].sum(2).mean() for one in lessons], "d")
    student = Student().to(memory_format=torch.channels_last)
    optimiser = torch.optim.AdamW(student.parameters(), weight_decay=0.05)
    schedule = torch.optim.lr_scheduler.OneCycleLR(optimiser, 5e-3, steps, pct_start=0.08)
    checkpoint = out.with_suffix(".checkpoint")
    parts = (student, optimiser, schedule)
    if checkpoint.exists():
        for part, state in zip(parts, torch.load(checkpoint)):
            part.load_state_dict(state)
    for step in range(schedule.last_epoch + 1, steps + 1):
        random = np.random.default_rng(step)
        chosen = random.choice(len(lessons), BATCH, p=shares / shares.sum())
        pictures, targets = (
            torch.from_numpy(np.stack(each)).float().permute(0, 3, 1, 2)
            for each in zip(*(crop_of(lessons[index], random) for index in chosen))
        )
        optimiser.zero_grad()
        loss = nn.functional.cross_entropy(student(pictures), targets)
        loss.backward()
        optimiser.step()
        schedule.step()
        if step % 200 == 0 or step == steps:
            print(step, round(loss.item(), 3), flush=True)
            torch.save([part.state_dict() for part in parts], checkpoint)
    example = torch.zeros(1, 4, SIDE, SIDE)
    torch.onnx.export(student.eval(), example, out, opset_version=11, dynamo=False)
    checkpoint.unlink()


if __name__ == "__main__":
    if len(sys.argv) not in (4, 5):
        sys.exit(__doc__)
    paths = [Path(name) for name in sys.argv[1:4]]
    train(paths[0], paths[1], paths[2], int(sys.argv[4]) if sys.argv[4:] else USUAL_STEPS)

"""Trains the head that labels a photo's pixels from the backbone's features.

usage: train_labels.py DATA OUT.onnx [EPOCHS]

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

from backbone import TAPPED_BLOCKS, WIDTH
from cache_features import cached_features
from prototypes import directions, read_prototypes
from street_sets import ANY, CLASSES, Photo, all_photos

USUAL_EPOCHS = 10
CHANNELS = len(TAPPED_BLOCKS) * WIDTH
CELLS_PER_PATCH = 2
PHOTOS_PER_STEP = 4
# Of the generalised cross-entropy (Zhang and Sabuncu, 2018), which lets wrong labels count less.
ROBUSTNESS = 0.3
RARE = {"person": 3.0, "roof": 2.0, "door": 2.0, "vehicle": 1.5, "clutter": 1.3, "balcony": 1.3}


def make_head() -> nn.Module:
    return nn.Sequential(
        nn.Conv2d(CHANNELS, 128, 1),
        nn.ReLU(),
        nn.Conv2d(128, 96, 3, padding=1),
        nn.ReLU(),
        nn.ConvTranspose2d(96, len(CLASSES), CELLS_PER_PATCH, CELLS_PER_PATCH),
    )


@dataclass
class Example:
    features: Tensor
    # Classes by rows by columns of cells.
    allowed: Tensor


def example_of(data: Path, photo: Photo, centres: Tensor, named: Tensor) -> Example:
    """The set's own labels, narrowed by the clusters' names wherever the two agree."""
    features = cached_features(data, photo)
    size = (CELLS_PER_PATCH * features.shape[1], CELLS_PER_PATCH * features.shape[0])
    own = cv2.resize(photo.allowed(photo.picture()), size, interpolation=cv2.INTER_NEAREST_EXACT)
    given = torch.from_numpy(own.astype(np.int32))
    guessed = named[(directions(features) @ centres.T).argmax(-1)]
    guessed = guessed.repeat_interleave(CELLS_PER_PATCH, 0).repeat_interleave(CELLS_PER_PATCH, 1)
    both = torch.where(given & guessed != 0, given & guessed, given)
    both[both == ANY] = 0
    return Example(features, torch.stack([both >> bit & 1 for bit in range(len(CLASSES))]).bool())


def loss_of(head: nn.Module, example: Example) -> Tensor:
    # Dropping channels keeps the head from learning the clusters' borders by heart.
    kept = (torch.rand(CHANNELS) > 0.2) / 0.8
    logits = head((example.features.float() * kept).permute(2, 0, 1)[None])[0]
    right = (logits.softmax(0) * example.allowed).sum(0).clamp(min=1e-6)
    by_class = torch.tensor([RARE.get(name, 1.0) for name in CLASSES])[:, None, None]
    weights = (by_class * example.allowed).sum(0) / example.allowed.sum(0).clamp(min=1)
    return (weights * (1 - right**ROBUSTNESS) / ROBUSTNESS).mean()


def train(data: Path, out: Path, epochs: int) -> None:
    torch.manual_seed(1)
    torch.set_flush_denormal(True)
    examples = [example_of(data, photo, *read_prototypes()) for photo in all_photos(data)]
    head = make_head()
    optimiser = torch.optim.AdamW(head.parameters(), weight_decay=0.1)
    steps = epochs * -(-len(examples) // PHOTOS_PER_STEP)
    schedule = torch.optim.lr_scheduler.OneCycleLR(optimiser, 1.5e-3, steps, pct_start=0.1)
    checkpoint = out.with_suffix(".checkpoint")
    parts = (head, optimiser, schedule)
    done = 0
    if checkpoint.exists():
        done, *states = torch.load(checkpoint)
        for part, state in zip(parts, states):
            part.load_state_dict(state)
    for epoch in range(done, epochs):
        torch.manual_seed(epoch)
        total = 0.0
        for batch in torch.randperm(len(examples)).split(PHOTOS_PER_STEP):
            optimiser.zero_grad()
            for index in batch:
                loss = loss_of(head, examples[index])
                loss.backward()
                total += loss.item()
            optimiser.step()
            schedule.step()
        print(epoch + 1, round(total / len(examples), 4), flush=True)
        torch.save([epoch + 1, *(part.state_dict() for part in parts)], checkpoint)
    torch.onnx.export(head, torch.zeros(1, CHANNELS, 8, 8), out, opset_version=11, dynamo=False)
    checkpoint.unlink()


if __name__ == "__main__":
    if len(sys.argv) not in (3, 4):
        sys.exit(__doc__)
    train(Path(sys.argv[1]), Path(sys.argv[2]), int(sys.argv[3]) if sys.argv[3:] else USUAL_EPOCHS)

"""DINOv2's features of a picture, as src/capture/perceive computes them."""

import cv2
import torch
from torch import Tensor
from transformers import Dinov2Model

from facades import Picture

NAME = "facebook/dinov2-small"
PATCH = 14
# An earlier block keeps more of edges and textures than the last does.
TAPPED_BLOCKS = (8, 12)
WIDTH = 384
MEAN = torch.tensor([0.485, 0.456, 0.406])
DEVIATION = torch.tensor([0.229, 0.224, 0.225])


def grid_of(picture: Picture, patches: int) -> tuple[int, int]:
    """Rows and columns, about `patches` in all."""
    height, width = picture.shape[:2]
    zoom = (patches / (height * width)) ** 0.5
    return max(round(zoom * height), 1), max(round(zoom * width), 1)


class Backbone:
    def __init__(self) -> None:
        self.model = Dinov2Model.from_pretrained(NAME).eval()

    def features(self, picture: Picture, grid: tuple[int, int]) -> Tensor:
        """Rows by columns by the tapped blocks' channels, each block through the final norm."""
        size = (PATCH * grid[1], PATCH * grid[0])
        method = cv2.INTER_AREA if size[0] < picture.shape[1] else cv2.INTER_CUBIC
        pixels = torch.from_numpy(cv2.resize(picture, size, interpolation=method))
        batch = ((pixels / 255 - MEAN) / DEVIATION).permute(2, 0, 1)[None]
        with torch.no_grad():
            states = self.model(batch, output_hidden_states=True).hidden_states
            tapped = [self.model.layernorm(states[block])[0, 1:] for block in TAPPED_BLOCKS]
        return torch.cat(tapped, 1).reshape(*grid, -1)

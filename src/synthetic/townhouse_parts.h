#pragma once

#include "synthetic/scene.h"

namespace mullion::synthetic::townhouse {

void addHouse(Scene& scene);
void addGarden(Scene& scene);

}  // namespace mullion::synthetic::townhouse

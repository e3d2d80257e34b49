#include "render/gl/gpu_model.h"

#include <algorithm>

#include "core/scene/scene.h"
#include "render/gl/contact_shading.h"

namespace mullion::gl {
namespace {

/// Nothing reflects here, so the clearest glass would not be seen at all.
constexpr double drawn_transmission = 0.7;

struct Vertex {
  MeshVertex mesh;
  /// The middle of its instance and the directions of its x and y, to tell where a viewer stands.
  Eigen::Vector3f cell_centre;
  Eigen::Vector3f cell_x;
  Eigen::Vector3f cell_y;
  Eigen::Matrix<float, 4, 1, Eigen::DontAlign> gaps;
  float openness = 1;
  float face = 0;
  float rule = 0;
};

/// A hue for each kind of cell, in a shade for each terminal.
Vec3 labelColour(CellKind kind, std::uint32_t terminal) {
  const std::array<Vec3, 6> hues{Vec3(0.86, 0.62, 0.48), Vec3(0.25, 0.55, 0.90),
                                 Vec3(0.85, 0.22, 0.25), Vec3(0.95, 0.85, 0.40),
                                 Vec3(0.42, 0.58, 0.50), Vec3(0.70, 0.50, 0.85)};
  constexpr double golden_ratio = 0.618034;
  return hues[static_cast<std::size_t>(kind)] * (1 - 0.35 * std::fmod(terminal * golden_ratio, 1));
}

/// A mesh has many terminals of one kind, so each gets a hue of its own.
Vec3 componentColour(std::uint32_t terminal) {
  const Eigen::Array3d phases = radians(137.508) * terminal + Eigen::Array3d(0, 2.094, 4.189);
  return (0.62 + 0.3 * phases.cos()) * (1 - 0.12 * (terminal % 3));
}

}  // namespace

Vec3 plainColour(const Terminal& terminal, std::uint32_t index, Look look) {
  if (look == Look::labels) {
    return terminal.part() != nullptr ? componentColour(index) : labelColour(terminal.kind, index);
  }
  const bool is_pale = terminal.kind == CellKind::wall || terminal.kind == CellKind::trim;
  return Vec3(0.88, 0.86, 0.82) * (is_pale || look == Look::rules ? 1 : 0.78);
}

GpuModel::GpuModel(std::shared_ptr<const Elements> source) : elements_(std::move(source)) {
  const Elements& elements = *elements_;
  const std::vector<std::size_t> faces = elements.facesOfInstances();
  is_closed_ = std::ranges::all_of(elements.faces, &DressedFace::is_flat) &&
               std::ranges::count(faces, elements.faces.size()) == 0;
  std::vector<WallCorners> corners;
  corners.reserve(elements.faces.size());
  for (const DressedFace& face : elements.faces) {
    corners.emplace_back(elements, face);
  }
  std::vector<Vertex> vertices;
  std::vector<std::uint32_t> indices;
  for (const SceneMesh& mesh : realise(elements).meshes) {
    batches_.push_back(
        {mesh.terminal, mesh.material, indices.size(), indices.size() + mesh.indices.size()});
    is_closed_ = is_closed_ && (!mesh.material || !mesh.material->is_two_sided);
    for (const std::uint32_t index : mesh.indices) {
      indices.push_back(index + static_cast<std::uint32_t>(vertices.size()));
    }
    for (std::size_t i = 0; i < mesh.vertices.size(); ++i) {
      const Instance& cell = elements.instances[mesh.sources[i].instance];
      const std::size_t face = faces[mesh.sources[i].instance];
      const Eigen::Vector3f& position = mesh.vertices[i].position;
      vertices.push_back(
          {mesh.vertices[i], cell.origin + (cell.x + cell.y) / 2, cell.x.normalized(),
           cell.y.normalized(),
           face < corners.size() ? corners[face].gapsAt(cell, position) : WallCorners::open(),
           mesh.sources[i].openness, static_cast<float>(face), static_cast<float>(cell.rule)});
      bounds_.extend(position.cast<double>());
    }
  }
  triangles_.emplace(vertices, indices, std::initializer_list<int>{3, 3, 2, 3, 3, 3, 4, 3});
}

int GpuModel::viewsBlended(const Batch& batch, const Stage& stage) {
  if (stage.output == Output::surfaces || stage.look != Look::photo || !batch.material ||
      batch.material->picture.empty()) {
    return 0;
  }
  return stage.is_draft || stage.pass_sample || batch.material->blended_views.size() <= 1 ? 1 : 3;
}

void GpuModel::prepare(const Batch& batch, const Shader& shader, const Stage& stage,
                       PictureCache& pictures) const {
  const Terminal& terminal = (*elements_->terminals)[batch.terminal];
  if (viewsBlended(batch, stage) == 0) {
    const bool is_own = batch.material && stage.look == Look::photo;
    shader.set("plain_colour",
               is_own ? batch.material->rgb : plainColour(terminal, batch.terminal, stage.look));
    return;
  }
  const Material& material = *batch.material;
  shader.set("weathering", stage.is_weathered && material.hasBakedLight() ? weathering : 0);
  if (!material.views) {
    pictures.bind(batch.material);
    glUniform4f(shader.location("views"), 0, 0, 1, 0);
    shader.set("view_count", 1);
    return;
  }
  pictures.bind(elements_->terminals, batch.terminal);
  // The passes sample a pixel in several places, so each can be sharper than a lone one.
  glTexParameterf(GL_TEXTURE_2D_ARRAY, GL_TEXTURE_LOD_BIAS,
                  (stage.is_draft ? 0.5F : 1.7F) * sharpening_bias);
  std::array<Eigen::Vector4f, most_variant_views> views;
  int count = 0;
  for (const std::size_t layer : material.blended_views) {
    views[count++] << (*material.views)[layer].direction.cast<float>(), static_cast<float>(layer);
  }
  glUniform4fv(shader.location("views"), count, views[0].data());
  shader.set("view_count", count);
}

void GpuModel::draw(const Stage& stage, Shaders& shaders, PictureCache& pictures,
                    std::uint32_t first_id) const {
  if (stage.output == Output::shadow) {
    shaders.use(stage, "shadow");
    triangles_->draw();
    return;
  }
  (is_closed_ ? glEnable : glDisable)(GL_CULL_FACE);
  const auto opacity_of = [&](const Batch& batch) {
    return batch.material && stage.output != Output::surfaces && stage.look == Look::photo
               ? batch.material->opacity * (1 - drawn_transmission * batch.material->transmission)
               : 1;
  };
  // A software rasteriser runs both sides of a branch, so each case has its own shader.
  for (const auto& [blended, is_clear] :
       {std::pair(0, false), {1, false}, {3, false}, {0, true}, {1, true}}) {
    const Shader* shader = nullptr;
    for (const Batch& batch : batches_) {
      if (viewsBlended(batch, stage) != blended || (opacity_of(batch) < 1) != is_clear) {
        continue;
      }
      if (shader == nullptr) {
        shader = &shaders.use(
            stage, "building",
            fmt::format("#define VIEWS {}\n{}", blended, is_clear ? "#define CLEAR\n" : ""));
        shader->set("first_id", static_cast<double>(first_id));
        shader->set("pass_sample", stage.pass_sample.value_or(0));
        shader->set("by_rule", stage.look == Look::rules ? 1.0 : 0.0);
      }
      if (is_clear) {
        shader->set("coverage_sample", stage.coverage_sample);
        shader->set("opacity", opacity_of(batch));
      }
      prepare(batch, *shader, stage, pictures);
      triangles_->draw(batch.first_index, batch.end_index);
    }
  }
  glDisable(GL_CULL_FACE);
}

}  // namespace mullion::gl

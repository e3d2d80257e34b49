#include <benchmark/benchmark.h>

#include <chrono>

#include "core/base/platform.h"
#include "core/elements/derive.h"
#include "core/scenery/textures.h"
#include "document/edits/new_buildings.h"
#include "render/gl/frame_target.h"
#include "render/gl/gl_buffers.h"
#include "render/gl/headless_context.h"
#include "render/ink/line_renderer.h"
#include "support/buildings.h"
#include "workflows/capture.h"
#include "workflows/design.h"
#include "workflows/samples.h"

namespace mullion::test {
namespace {

const Lens frame_lens = Lens::ideal(1280, 720, 1100);

/// Times each job in turn, again and again, so that all meet the same load. Gives their medians.
std::vector<double> medianMilliseconds(benchmark::State& state,
                                       const std::vector<std::function<void()>>& jobs) {
  std::vector<std::vector<double>> times(jobs.size());
  std::ranges::for_each(jobs, [](const auto& job) { job(); });
  while (state.KeepRunning()) {
    for (std::size_t i = 0; i < jobs.size(); ++i) {
      const auto start = std::chrono::steady_clock::now();
      jobs[i]();
      times[i].push_back(
          std::chrono::duration<double, std::milli>(std::chrono::steady_clock::now() - start)
              .count());
    }
  }
  std::vector<double> medians;
  for (std::vector<double>& each : times) {
    std::ranges::sort(each);
    medians.push_back(each[each.size() / 2]);
  }
  return medians;
}

/// One triangle over the frame, which blends three trilinear samples, read back as a frame is.
class BarePass {
 public:
  BarePass() {
    constexpr std::array sources{
        R"(#version 330 core
        out vec2 uv;
        void main() {
          uv = vec2(gl_VertexID == 1 ? 2.0 : 0.0, gl_VertexID == 2 ? 2.0 : 0.0);
          gl_Position = vec4(2.0 * uv - 1.0, 0.0, 1.0);
          uv *= vec2(3.5, 2.0);
        })",
        R"(#version 330 core
        uniform sampler2D picture;
        in vec2 uv;
        out vec4 fragment;
        void main() {
          fragment = 0.5 * texture(picture, uv) + 0.3 * texture(picture, uv + 0.3) +
                     0.2 * texture(picture, uv + 0.6);
        })"};
    for (std::size_t i = 0; i < sources.size(); ++i) {
      const GLuint shader = glCreateShader(i == 0 ? GL_VERTEX_SHADER : GL_FRAGMENT_SHADER);
      glShaderSource(shader, 1, &sources[i], nullptr);
      glCompileShader(shader);
      glAttachShader(program_.id(), shader);
      glDeleteShader(shader);
    }
    glLinkProgram(program_.id());
    // A texel is 0.7 pixels wide, so two levels are blended.
    glTexParameterf(GL_TEXTURE_2D, GL_TEXTURE_LOD_BIAS, 0);
  }

  Image draw() {
    target_.bind(frame_lens.width, frame_lens.height);
    glDisable(GL_DEPTH_TEST);
    glDisable(GL_SCISSOR_TEST);
    glUseProgram(program_.id());
    gl::bindTexture(gl::TextureUnit::pictures, picture_);
    glBindVertexArray(no_vertices_.id());
    glDrawArrays(GL_TRIANGLES, 0, 3);
    return target_.read().colour();
  }

 private:
  gl::GlObject program_{gl::GlObject::Kind::program};
  gl::GlObject no_vertices_{gl::GlObject::Kind::vertex_array};
  gl::GlObject picture_ = gl::textureOf(gl::TextureUnit::pictures, coverPicture(Cover::grass));
  gl::FrameTarget target_;
};

Elements pasted(const Style& style, const Vec3& size, const Vec2& place) {
  Building box = boxBuilding(size, style.roof());
  box.massing.blocks.front().position = {place.x(), place.y(), 0};
  box.style = style;
  return elementsOf(box);
}

/// Ten rows of ten, no two of one size.
std::vector<Elements> district(const Style& style) {
  Random random(1);
  std::vector<Elements> models;
  for (int row = 0; row < 10; ++row) {
    for (int column = 0; column < 10; ++column) {
      const Vec3 size{random.uniform(26, 36), random.uniform(14, 20), random.uniform(16, 30)};
      models.push_back(pasted(style, size, {44 * (column - 4.5), 34 * (row - 4.5)}));
    }
  }
  return models;
}

/// The part of the frame that shows buildings, and how many of them show.
std::pair<double, double> seenIn(gl::Renderer& renderer, const Camera& camera) {
  const std::vector<std::uint32_t> ids = renderer.surfaces(camera).ids;
  double buildings = 0;
  std::size_t first = gl::SurfaceMap::first_face;
  for (const std::shared_ptr<const Elements>& model : renderer.models()) {
    const std::size_t end = first + model->faces.size() + 1;
    buildings +=
        std::ranges::any_of(ids, [&](std::uint32_t id) { return id >= first && id < end; }) ? 1 : 0;
    first = end;
  }
  const auto filled =
      std::ranges::count_if(ids, [](std::uint32_t id) { return id >= gl::SurfaceMap::first_face; });
  return {static_cast<double>(filled) / static_cast<double>(ids.size()), buildings};
}

/// One of a picture's passes, in full quality, with the camera moving a little and the sun still.
void frames(benchmark::State& state, const std::string& sample) {
  std::optional<Style> style;
  try {
    std::vector<std::string> warnings;
    style = workflows::captureStyles(
                workflows::openSample(sample, false, workflows::SampleFolders::usual()), warnings)
                .buildings.front()
                .style.value();
  } catch (const Error& error) {
    state.SkipWithError(error.what());
    return;
  }
  const gl::HeadlessContext context;
  BarePass bare;
  gl::Renderer one({pasted(*style, {60, 20, 25}, {0, 0})});
  gl::Renderer hundred(district(*style));
  ink::LineRenderer line_renderer;
  const Camera near{frame_lens, Pose::lookingAt({-9, -31, 9}, {-4, -10, 9.5})};
  const Camera above{frame_lens, Pose::lookingAt({0, -450, 400}, {0, -30, 0})};
  int index = 0;
  const auto pass = [&](gl::Renderer& renderer, Camera camera) {
    camera.pose.centre.x() += 0.01 * (++index % 16);
    benchmark::DoNotOptimize(renderer.pass(camera, Look::photo, index, [] { return true; }));
  };
  const std::vector<double> times = medianMilliseconds(
      state, {[&] { benchmark::DoNotOptimize(bare.draw()); }, [&] { pass(one, near); },
              [&] { pass(hundred, above); },
              [&] { benchmark::DoNotOptimize(ink::rasterise(line_renderer.draw(one, near))); }});
  state.counters["bare_ms"] = times[0];
  state.counters["one_ms"] = times[1];
  state.counters["one_over_bare"] = times[1] / times[0];
  state.counters["one_fills"] = seenIn(one, near).first;
  state.counters["hundred_ms"] = times[2];
  state.counters["hundred_over_one"] = times[2] / times[1];
  std::tie(state.counters["hundred_fill"].value, state.counters["hundred_seen"].value) =
      seenIn(hundred, above);
  state.counters["ink_ms"] = times[3];
}

/// A slab of 100 floors, as long as it takes. The baseline writes as many instances to a new array,
/// also in large pages.
void derivation(benchmark::State& state) {
  const Style style = plainStyle(R"(
      Building --> comp(f) { side : Walls | all : Wall }
      Walls --> floors(Wall) { ~4 : Floor | { ~3 : Floor }* | 0.5 : i("trim") }
      Floor --> fit(x) { ~1 : Wall | { 1.2 : Column | ~1 : Wall }* }
      Column --> fit(y) { ~0.9 : Wall | 1.6 : i("window") | ~0.5 : Wall }
      Wall --> i("wall"))");
  const double length_m = 2.2 * static_cast<double>(state.range(0)) / 800;
  const std::vector<Solid> slab = solids({block("slab", {length_m, 12, 301.5})});
  const Elements model = derive(slab, style);
  Trace trace;
  const std::vector<double> times = medianMilliseconds(
      state, {[&] {
                std::vector<Instance> written;
                written.reserve(model.instances.size());
                preferLargePages(written.data(), written.capacity() * sizeof(Instance));
                written.assign(model.instances.size(), model.instances.front());
                benchmark::DoNotOptimize(written);
              },
              [&] { benchmark::DoNotOptimize(derive(slab, style)); },
              [&] { benchmark::DoNotOptimize(derive(slab, style, &trace)); }});
  const auto count = static_cast<double>(model.instances.size());
  state.counters["terminals"] = count;
  state.counters["write_ms"] = times[0];
  state.counters["derive_ms"] = times[1];
  state.counters["over_write"] = times[1] / times[0];
  state.counters["millions_a_second"] = count / times[1] / 1000;
  state.counters["traced_millions_a_second"] = count / times[2] / 1000;
}

BENCHMARK_CAPTURE(frames, south, "south-building")->Iterations(41)->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(frames, sceaux, "sceaux")->Iterations(41)->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(frames, office, "office")->Iterations(41)->Unit(benchmark::kMillisecond);
BENCHMARK(derivation)
    ->Arg(250'000)
    ->Arg(1'000'000)
    ->Arg(2'000'000)
    ->Arg(3'500'000)
    ->Iterations(9)
    ->Unit(benchmark::kMillisecond);

}  // namespace
}  // namespace mullion::test

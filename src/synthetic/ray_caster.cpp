#include "synthetic/ray_caster.h"

#include <embree3/rtcore.h>

#include <algorithm>
#include <limits>

#include "core/base/error.h"

namespace mullion::synthetic {
namespace {

RTCRay embreeRay(const Ray& ray) {
  return {.org_x = static_cast<float>(ray.origin.x()),
          .org_y = static_cast<float>(ray.origin.y()),
          .org_z = static_cast<float>(ray.origin.z()),
          .dir_x = static_cast<float>(ray.direction.x()),
          .dir_y = static_cast<float>(ray.direction.y()),
          .dir_z = static_cast<float>(ray.direction.z()),
          .tfar = std::numeric_limits<float>::infinity(),
          .mask = ~0U};
}

void check(RTCDevice device) {
  if (const RTCError error = rtcGetDeviceError(device); error != RTC_ERROR_NONE) {
    fail("the scene cannot be traced: {}", error == RTC_ERROR_OUT_OF_MEMORY
                                               ? "there is too little memory"
                                               : fmt::format("Embree error {}", +error));
  }
}

template <typename Element>
Element* newBuffer(RTCGeometry mesh, RTCBufferType type, RTCFormat format, std::size_t count) {
  return static_cast<Element*>(
      rtcSetNewGeometryBuffer(mesh, type, 0, format, sizeof(Element), count));
}

}  // namespace

struct RayCaster::Embree {
  std::unique_ptr<RTCDeviceTy, decltype(&rtcReleaseDevice)> device{rtcNewDevice(nullptr),
                                                                   rtcReleaseDevice};
  std::unique_ptr<RTCSceneTy, decltype(&rtcReleaseScene)> scene{nullptr, rtcReleaseScene};
};

RayCaster::RayCaster(const Scene& scene) : embree_(std::make_unique<Embree>()) {
  RTCDevice device = embree_->device.get();
  check(device);
  embree_->scene.reset(rtcNewScene(device));
  const std::unique_ptr<RTCGeometryTy, decltype(&rtcReleaseGeometry)> mesh(
      rtcNewGeometry(device, RTC_GEOMETRY_TYPE_TRIANGLE), rtcReleaseGeometry);
  auto* vertices = newBuffer<std::array<float, 3>>(mesh.get(), RTC_BUFFER_TYPE_VERTEX,
                                                   RTC_FORMAT_FLOAT3, scene.vertices.size());
  auto* corners = newBuffer<std::array<std::uint32_t, 3>>(mesh.get(), RTC_BUFFER_TYPE_INDEX,
                                                          RTC_FORMAT_UINT3, scene.triangles.size());
  check(device);
  std::ranges::copy(scene.vertices, vertices);
  std::ranges::transform(scene.triangles, corners, &Scene::Triangle::corners);
  rtcCommitGeometry(mesh.get());
  rtcAttachGeometry(embree_->scene.get(), mesh.get());
  // No ray slips between two triangles.
  rtcSetSceneFlags(embree_->scene.get(), RTC_SCENE_FLAG_ROBUST);
  rtcCommitScene(embree_->scene.get());
  check(device);
}

RayCaster::~RayCaster() = default;

std::optional<Hit> RayCaster::firstHit(const Ray& ray) const {
  RTCIntersectContext context;
  rtcInitIntersectContext(&context);
  RTCRayHit query{.ray = embreeRay(ray), .hit = {.geomID = RTC_INVALID_GEOMETRY_ID}};
  rtcIntersect1(embree_->scene.get(), &context, &query);
  if (query.hit.geomID == RTC_INVALID_GEOMETRY_ID) {
    return std::nullopt;
  }
  const Vec3 normal = Vec3(query.hit.Ng_x, query.hit.Ng_y, query.hit.Ng_z).normalized();
  return Hit{query.ray.tfar, normal.dot(ray.direction) < 0 ? normal : Vec3(-normal),
             query.hit.primID};
}

bool RayCaster::blocked(const Ray& ray) const {
  RTCIntersectContext context;
  rtcInitIntersectContext(&context);
  RTCRay query = embreeRay(ray);
  rtcOccluded1(embree_->scene.get(), &context, &query);
  return query.tfar < 0;
}

}  // namespace mullion::synthetic

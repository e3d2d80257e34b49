layout(location = 0) in vec3 position;
layout(location = 1) in vec3 normal;
layout(location = 2) in vec2 uv;
layout(location = 3) in vec3 cell_centre;
layout(location = 4) in vec3 cell_x;
layout(location = 5) in vec3 cell_y;

uniform mat4 clip_from_world;
// The view map: each view's direction in the cell's frame, and its layer.
uniform vec4 views[6];
uniform int view_count;

out vec3 world;
out vec2 picture_uv;
flat out vec3 surface_normal;
flat out vec3 layers;
flat out vec3 weights;

void main() {
  gl_Position = clip_from_world * vec4(position, 1.0);
  world = position;
  picture_uv = uv;
  surface_normal = normal;

  vec3 to_eye = normalize(eye - cell_centre) * mat3(cell_x, cell_y, cross(cell_x, cell_y));
  vec4 nearness = vec4(0.0);  // Of the four nearest views, falling.
  layers = vec3(views[0].w);
  for (int i = 0; i < view_count; ++i) {
    float near = 2.0 + dot(to_eye, views[i].xyz);
    if (near > nearness.x) {
      nearness = vec4(near, nearness.xyz);
      layers = vec3(views[i].w, layers.xy);
    } else if (near > nearness.y) {
      nearness.yzw = vec3(near, nearness.yz);
      layers.yz = vec2(views[i].w, layers.y);
    } else if (near > nearness.z) {
      nearness.zw = vec2(near, nearness.z);
      layers.z = views[i].w;
    } else {
      nearness.w = max(nearness.w, near);
    }
  }
  // A view's weight falls to nothing as the fourth overtakes it, so that nothing pops.
  // Views a third of a radian apart fade over some six degrees: any slower shows double images.
  vec4 pull = exp(120.0 * (nearness - nearness.x));
  weights = pull.xyz - pull.w + 1e-9;
  weights /= weights.x + weights.y + weights.z;
}

// VIEWS is how many pictures are blended: 0, 1 or 3. FAR takes the colour from baked faces.
// TINTED leaves out the sun and the sky.

layout(location = 0) in vec3 position;
layout(location = 1) in vec3 normal;
layout(location = 2) in vec2 uv;
layout(location = 3) in vec3 cell_centre;
layout(location = 4) in vec3 cell_x;
layout(location = 5) in vec3 cell_y;
layout(location = 6) in vec4 corner_gaps;
layout(location = 7) in vec3 openness_face_rule;

// The view map: each view's direction in the cell's frame, and its layer.
uniform vec4 views[6];
uniform int view_count;
uniform float first_id;
uniform float by_rule;
uniform float pass_sample;
uniform vec3 tint_gain;
uniform vec3 tint_slope;

out vec4 uvs;  // Of the picture, and of the weathering.
out vec4 shadow_place;  // Then the openness.
out vec4 gaps;
flat out vec3 shade_gain;
flat out vec3 sun_gain;
flat out vec3 layers;
flat out vec3 weights;
#ifdef SURFACES
out vec3 world;
flat out vec4 normal_and_id;
#endif

void chooseViews() {
  vec3 to_eye = normalize(eye - cell_centre) * mat3(cell_x, cell_y, cross(cell_x, cell_y));
  vec4 nearness = vec4(0.0);  // Of the four nearest views, falling.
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
#if VIEWS == 1
  layers.x = pass_sample < weights.x ? layers.x : pass_sample < 1.0 - weights.z ? layers.y : layers.z;
#endif
}

void main() {
  gl_Position = clip_from_world * vec4(position, 1.0);
  vec3 outward = faceforward(normal, position - eye, normal);
#ifdef FAR
  vec3 across = abs(normal.z) > 0.999 ? vec3(1.0, 0.0, 0.0) : normalize(vec3(-normal.y, normal.x, 0.0));
  vec3 up = cross(normal, across);
#else
  vec3 across = cell_x;
  vec3 up = cell_y;
#endif
  // Stains run down a wall.
  uvs = vec4(uv, (dot(position, across) + 3.0 * dot(position, cross(across, up))) / 37.0,
             dot(position, up) / 83.0);
  shadow_place = vec4(shadowPlace(position, outward), openness_face_rule.x);
#ifdef FAR
  gaps = vec4(1.0);
#else
  gaps = corner_gaps;
#endif
#ifdef TINTED
  shade_gain = tint_gain * max(1.0 + dot(tint_slope, outward), 0.2);
#else
  shade_gain = gainOf(outward, 0.0);
  sun_gain = gainOf(outward, 1.0);
#if VIEWS > 0
  // The picture of an underside is in its shade already.
  float under = 0.75 * smoothstep(0.0, 0.3, -outward.z);
  vec3 plain = gainOf(vec3(0.0), 0.0) * 1.3;
  shade_gain = mix(shade_gain, plain, under);
  sun_gain = mix(sun_gain, plain, under);
#endif
#endif
#if VIEWS == 0
  vec3 hue = mix(vec3(1.0), 0.68 + 0.32 * cos(2.4 * openness_face_rule.z + vec3(0.0, 2.094, 4.189)), by_rule);
  shade_gain *= hue;
  sun_gain *= hue;
#endif
  layers = vec3(views[0].w);
#if VIEWS > 0 && !defined(FAR)
  chooseViews();
#endif
#ifdef SURFACES
  world = position;
  normal_and_id = vec4(outward, first_id + openness_face_rule.y);
#endif
}

// Put before every other shader. Colours are sRGB; light is linear until it is applied.
// DRAFT is defined for frames that must be quick.

uniform vec3 eye;
uniform vec3 sun;  // Towards it.
uniform mat4 shadow_from_world;
uniform float shadow_texel_m;
uniform sampler2DShadow shadow_map;

float sunlight(vec3 position, vec3 normal) {
  // Looking from a little outside keeps a surface from shadowing itself.
  vec3 place = (shadow_from_world * vec4(position + 2.5 * shadow_texel_m * normal, 1.0)).xyz;
  place = vec3(place.xy, min(place.z, 0.999)) * 0.5 + 0.5;
#ifdef DRAFT
  return texture(shadow_map, place);
#else
  vec2 step = 0.8 / vec2(textureSize(shadow_map, 0));
  return 0.25 * (texture(shadow_map, place + vec3(step.x, 0.4 * step.y, 0.0)) +
                 texture(shadow_map, place + vec3(-0.4 * step.x, step.y, 0.0)) +
                 texture(shadow_map, place + vec3(-step.x, -0.4 * step.y, 0.0)) +
                 texture(shadow_map, place + vec3(0.4 * step.x, -step.y, 0.0)));
#endif
}

// Gentle, since a photograph holds light of its own.
vec3 light(vec3 position, vec3 normal) {
  vec3 sky = vec3(0.96, 1.0, 1.07) * (0.62 + 0.12 * normal.z);
  float facing = max(dot(normal, sun), 0.0);
  vec3 linear = sky + vec3(1.06, 1.0, 0.9) * 0.85 * facing * sunlight(position, normal);
#ifdef DRAFT
  // The power's parabola about 1, within 1 % over the range of the light.
  return 1.0 + (linear - 1.0) * (0.4545 - 0.11 * (linear - 1.0));
#else
  return pow(linear, vec3(1.0 / 2.2));
#endif
}

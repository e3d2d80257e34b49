uniform sampler2DArray pictures;
uniform sampler2D baked_faces;
uniform vec3 plain_colour;
uniform float weathering;
#ifdef CLEAR
uniform float opacity;
uniform float coverage_sample;
#endif

in vec4 uvs;
in vec4 shadow_place;
in vec4 gaps;
flat in vec3 shade_gain;
flat in vec3 sun_gain;
flat in vec3 layers;
flat in vec3 weights;
#ifdef SURFACES
in vec3 world;
flat in vec4 normal_and_id;
#endif

out vec4 fragment;

// Less of the sky is seen near the ground, under a cornice and in an inner corner.
float openness() {
  vec4 nearness = max(1.0 - gaps, 0.0);
  return shadow_place.w * (1.0 - dot(nearness * nearness * nearness, vec4(0.24, 0.26, 0.2, 0.2)));
}

void main() {
#ifdef CLEAR
  // Stochastic transparency needs no sorting: each pixel is covered in that share of the passes.
  ivec2 cell = ivec2(gl_FragCoord.xy) & 1;
  if (fract(coverage_sample + 0.25 * float(2 * (cell.x ^ cell.y) + cell.y)) >= opacity) {
    discard;
  }
#endif
#if defined(SURFACES)
  fragment = surfaceCode(normal_and_id.w, world, normal_and_id.xyz,
                         texture(shadow_map, shadow_place.xyz), openness());
#else
#if defined(FAR)
  vec3 colour = texture(baked_faces, uvs.xy).rgb;
#elif VIEWS == 0
  vec3 colour = plain_colour;
#elif VIEWS == 1
  vec3 colour = texture(pictures, vec3(uvs.xy, layers.x)).rgb;
#else
  vec3 colour = weights.x * texture(pictures, vec3(uvs.xy, layers.x)).rgb +
                weights.y * texture(pictures, vec3(uvs.xy, layers.y)).rgb +
                weights.z * texture(pictures, vec3(uvs.xy, layers.z)).rgb;
#endif
#if VIEWS > 0
  colour *= 1.0 + weathering * (texture(noise, uvs.zw).r - 0.5);
#endif
  colour *= openness();
#ifdef TINTED
  fragment = vec4(colour * shade_gain, 1.0);
#else
  vec3 gain = mix(shade_gain, sun_gain, texture(shadow_map, shadow_place.xyz));
  // Sun brightens a pale wall less, so that it does not burn out.
  gain = min(gain, mix(gain, vec3(1.0), colour * colour));
  fragment = vec4(colour * gain, 1.0);
#endif
#endif
}

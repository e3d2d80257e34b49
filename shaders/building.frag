uniform sampler2DArray pictures;
uniform int view_count;  // None for a plain colour.
uniform vec3 plain_colour;

in vec3 world;
in vec2 picture_uv;
flat in vec3 surface_normal;
flat in vec3 layers;
flat in vec3 weights;

out vec4 fragment;

void main() {
  vec3 colour = plain_colour;
#ifdef DRAFT
  if (view_count > 0) {
    colour = texture(pictures, vec3(picture_uv, layers.x)).rgb;
  }
#else
  if (view_count == 1) {
    colour = texture(pictures, vec3(picture_uv, layers.x)).rgb;
  } else if (view_count > 1) {
    colour = weights.x * texture(pictures, vec3(picture_uv, layers.x)).rgb +
             weights.y * texture(pictures, vec3(picture_uv, layers.y)).rgb +
             weights.z * texture(pictures, vec3(picture_uv, layers.z)).rgb;
  }
#endif
  vec3 normal = gl_FrontFacing ? surface_normal : -surface_normal;
  // The picture of an underside is in its shade already.
  float shaded = view_count > 0 ? smoothstep(0.0, 0.3, -normal.z) : 0.0;
  vec3 gain = mix(light(world, normal), vec3(1.0), shaded);
  // Sun brightens a pale wall less, so that it does not burn out.
  gain = min(gain, mix(gain, vec3(1.0), colour * colour));
  fragment = vec4(colour * gain, 1.0);
}

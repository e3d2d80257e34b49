uniform float ground_z;
uniform float haze_m;

in vec3 ray;

out vec4 fragment;

const vec3 horizon = vec3(0.90, 0.92, 0.94);
const vec3 zenith = vec3(0.47, 0.64, 0.86);
const vec3 ground = vec3(0.66, 0.66, 0.63);

void main() {
  vec3 direction = normalize(ray);
  vec3 colour = mix(horizon, zenith, 1.0 - exp(-3.0 * max(direction.z, 0.0)));
  float range = (ground_z - eye.z) / direction.z;
  if (direction.z < 0.0 && range > 0.0) {
    vec3 paving = ground * light(eye + range * direction, vec3(0.0, 0.0, 1.0));
    colour = mix(horizon, paving, exp(-range / haze_m));
  }
  fragment = vec4(colour, 1.0);
}

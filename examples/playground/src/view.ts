import { mat3, vec2 } from "gl-matrix";
import type { Patch, Picture } from "./messages.ts";

const VERTEX = `#version 300 es
uniform mat3 view;
layout(location = 0) in vec2 point;
layout(location = 1) in vec4 value;
out vec2 place;
out vec4 field;
void main() {
  place = point;
  field = value;
  gl_Position = vec4((view * vec3(point, 1)).xy, 0, 1);
}`;

// Brewer's RdBu, of Re(u exp(−iωt)).
const FRAGMENT = `#version 300 es
precision highp float;
uniform vec4 ink, plane;
uniform vec2 center;
uniform float phase, carrier, gain, source, wave;
in vec2 place;
in vec4 field;
out vec4 colour;
float turned(vec2 z, float angle) { return z.x * cos(angle) - z.y * sin(angle); }
void main() {
  float u = turned(field.xy, carrier * distance(place, center) - phase) + source * turned(field.zw, -phase);
  u += wave * exp(-dot(plane.zw, place)) * cos(dot(plane.xy, place) - phase);
  float level = min(abs(gain * u), 1.);
  vec3 middle = u > 0. ? vec3(.839, .376, .302) : vec3(.263, .576, .765);
  vec3 end = u > 0. ? vec3(.404, 0, .122) : vec3(.02, .188, .38);
  vec3 shade = level < .5 ? mix(vec3(.969), middle, 2. * level) : mix(middle, end, 2. * level - 1.);
  colour = vec4(mix(shade, ink.rgb, ink.a), 1);
}`;

export interface Look {
  /** ωt. */
  readonly phase?: number;
  /** One over the value at the end of the colour scale. */
  readonly gain: number;
  readonly addsIncident?: boolean;
  readonly showsMesh?: boolean;
}

/** Draws a field on a canvas with WebGL. What no triangle covers is an obstacle. */
export class View {
  readonly #canvas: HTMLCanvasElement;
  readonly #gl: WebGL2RenderingContext;
  readonly #program: WebGLProgram;
  readonly #view = mat3.create();
  #picture: Picture | undefined;
  #buffers: WebGLBuffer[][] = [];
  /** What is on the canvas now. */
  #drawn = "";

  constructor(canvas: HTMLCanvasElement) {
    const gl = canvas.getContext("webgl2", { preserveDrawingBuffer: true });
    if (!gl) throw new Error("This browser has no WebGL 2, which the pictures need.");
    this.#canvas = canvas;
    this.#gl = gl;
    this.#program = gl.createProgram();
    for (const [type, source] of [
      [gl.VERTEX_SHADER, VERTEX],
      [gl.FRAGMENT_SHADER, FRAGMENT],
    ] as const) {
      const shader = gl.createShader(type) as WebGLShader;
      gl.shaderSource(shader, source);
      gl.compileShader(shader);
      gl.attachShader(this.#program, shader);
    }
    gl.linkProgram(this.#program);
    gl.useProgram(this.#program);
    for (const attribute of [0, 1]) gl.enableVertexAttribArray(attribute);
  }

  show(picture: Picture): void {
    const gl = this.#gl;
    for (const buffer of this.#buffers.flat()) gl.deleteBuffer(buffer);
    this.#buffers = picture.patches.map(({ points, values, triangles, edges }) =>
      [points, values, triangles, edges].map((data) => {
        const buffer = gl.createBuffer();
        const target = data instanceof Uint32Array ? gl.ELEMENT_ARRAY_BUFFER : gl.ARRAY_BUFFER;
        gl.bindBuffer(target, buffer);
        gl.bufferData(target, data, gl.STATIC_DRAW);
        return buffer;
      }),
    );
    this.#picture = picture;
    this.#drawn = "";
  }

  /** The point of the plane under the pointer. */
  pointAt({ offsetX, offsetY }: MouseEvent): number[] {
    const { clientWidth, clientHeight } = this.#canvas;
    const clip = vec2.fromValues((2 * offsetX) / clientWidth - 1, 1 - (2 * offsetY) / clientHeight);
    return [...vec2.transformMat3(clip, clip, mat3.invert(mat3.create(), this.#view) ?? this.#view)];
  }

  /** `stroke` is a line to draw over the field, as x and y in turn. */
  draw(look: Look, stroke: readonly number[] = []): void {
    const [gl, canvas, picture] = [this.#gl, this.#canvas, this.#picture];
    const [width, height] = [canvas.clientWidth, canvas.clientHeight].map((size) =>
      Math.round(size * devicePixelRatio),
    );
    const wanted = JSON.stringify([look, width, height, stroke.length]);
    if (!picture || wanted === this.#drawn) return;
    this.#drawn = wanted;
    if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
    gl.viewport(0, 0, width, height);
    gl.clearColor(0.17, 0.2, 0.26, 1);
    gl.clear(gl.COLOR_BUFFER_BIT);
    const scale = Math.min(width, height) / picture.radius;
    mat3.fromScaling(this.#view, [scale / width, scale / height]);
    mat3.translate(this.#view, this.#view, [-picture.center[0], -picture.center[1]]);
    gl.uniformMatrix3fv(this.#uniform("view"), false, this.#view);
    gl.uniform2fv(this.#uniform("center"), [...picture.center]);
    gl.uniform4fv(this.#uniform("plane"), [...(picture.plane ?? [0, 0, 0, 0])]);
    const { phase = 0, gain, addsIncident = false } = look;
    for (const [name, value] of Object.entries({
      phase,
      gain,
      source: +addsIncident,
      wave: +(addsIncident && !!picture.plane),
    })) {
      gl.uniform1f(this.#uniform(name), value);
    }
    for (const [index, patch] of picture.patches.entries()) this.#drawPatch(patch, this.#buffers[index], look);
    if (stroke.length > 0) this.#drawStroke(stroke);
  }

  #uniform(name: string): WebGLUniformLocation | null {
    return this.#gl.getUniformLocation(this.#program, name);
  }

  #bind(attribute: number, buffer: WebGLBuffer, size: number): void {
    this.#gl.bindBuffer(this.#gl.ARRAY_BUFFER, buffer);
    this.#gl.vertexAttribPointer(attribute, size, this.#gl.FLOAT, false, 0, 0);
  }

  #drawPatch(patch: Patch, [points, values, triangles, edges]: WebGLBuffer[], { showsMesh }: Look): void {
    const gl = this.#gl;
    this.#bind(0, points, 2);
    this.#bind(1, values, (2 * patch.values.length) / patch.points.length);
    gl.uniform1f(this.#uniform("carrier"), patch.carrier);
    gl.uniform4f(this.#uniform("ink"), 0, 0, 0, 0);
    gl.bindBuffer(gl.ELEMENT_ARRAY_BUFFER, triangles);
    gl.drawElements(gl.TRIANGLES, patch.triangles.length, gl.UNSIGNED_INT, 0);
    if (!showsMesh) return;
    gl.uniform4f(this.#uniform("ink"), 0.1, 0.13, 0.19, 0.8);
    gl.bindBuffer(gl.ELEMENT_ARRAY_BUFFER, edges);
    gl.drawElements(gl.LINES, patch.edges.length, gl.UNSIGNED_INT, 0);
  }

  #drawStroke(stroke: readonly number[]): void {
    const gl = this.#gl;
    const buffer = gl.createBuffer();
    for (const attribute of [0, 1]) this.#bind(attribute, buffer, 2);
    gl.bufferData(gl.ARRAY_BUFFER, Float32Array.from(stroke), gl.STREAM_DRAW);
    gl.uniform4f(this.#uniform("ink"), 0, 0, 0, 1);
    gl.drawArrays(gl.LINE_LOOP, 0, stroke.length / 2);
    gl.deleteBuffer(buffer);
  }
}

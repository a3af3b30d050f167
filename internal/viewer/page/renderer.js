const vertexShader = `#version 300 es
layout(location = 0) in vec4 place; // w is a node's distance, or a triangle's facet
uniform mat3 axes;
uniform vec3 target, zoom;
uniform float lift, pointSize;
out vec4 at;
flat out int facet;
void main() {
  at = place;
  facet = int(place.w + 0.5);
  gl_Position = vec4((place.xyz - target) * axes * zoom - vec3(0, 0, lift), 1);
  gl_PointSize = pointSize;
}`;

const fragmentShader = `#version 300 es
precision highp float;
precision highp int;
uniform mat3 axes;
uniform vec4 colour, plane;
uniform float reach, pointSize;
uniform bool lit, byFacet;
in vec4 at;
flat in int facet;
out vec4 pixel;
void main() {
  vec3 normal = cross(normalize(dFdx(at.xyz)), normalize(dFdy(at.xyz))) * axes;
  if (dot(plane.xyz, at.xyz) > plane.w || at.w > reach || pointSize > 0. && length(gl_PointCoord - .5) > .5) discard;
  pixel = colour;
  if (byFacet) {
    // Steps of the golden angle keep the hues of facets with close numbers apart.
    float hue = float(uint(facet) * 2654435769u >> 16) / 65536.;
    pixel.rgb = .68 + .27 * cos(6.2832 * (hue + vec3(0, .33, .67)));
  }
  if (lit) {
    normal = normalize(normal);
    float light = .5 + .5 * dot(normal, normalize(vec3(-.4, .75, .5)));
    // A power keeps the shade as rich as the colour, where a factor makes it grey.
    pixel.rgb = pow(pixel.rgb, vec3(2.1 - 1.35 * light)) * (.7 + .32 * light);
  }
}`;

// A Renderer draws the 3D view. A shape is a buffer of vertices with lists of
// indices into it.
class Renderer {
  constructor(canvas, model) {
    const gl = (this.gl = canvas.getContext("webgl2", { alpha: false, preserveDrawingBuffer: true }));
    if (!gl) throw new Error("this browser has no WebGL2");
    this.model = model;
    this.program = gl.createProgram();
    for (const [type, source] of [[gl.VERTEX_SHADER, vertexShader], [gl.FRAGMENT_SHADER, fragmentShader]]) {
      const shader = gl.createShader(type);
      gl.shaderSource(shader, source);
      gl.compileShader(shader);
      gl.attachShader(this.program, shader);
    }
    gl.linkProgram(this.program);
    if (!gl.getProgramParameter(this.program, gl.LINK_STATUS)) throw new Error(gl.getProgramInfoLog(this.program));
    gl.useProgram(this.program);
    gl.enableVertexAttribArray(0);
    gl.enable(gl.DEPTH_TEST);
    gl.enable(gl.BLEND);
    gl.blendFunc(gl.SRC_ALPHA, gl.ONE_MINUS_SRC_ALPHA);
    // Lines win over the triangles that they lie on.
    gl.enable(gl.POLYGON_OFFSET_FILL);
    gl.polygonOffset(1, 2);
    this.uniforms = new Proxy({}, { get: (known, name) => (known[name] ??= gl.getUniformLocation(this.program, name)) });
    this.shapes = new Map();
    this.setMesh("solid", model.solid);
    for (const skeleton of [model.inward, model.outward]) this.setSkeleton(skeleton);
    const { low, high } = boundsOf(model.outward.points);
    this.depth = Math.min(norm(low) + norm(high), 50 * model.size + 10 * model.outward.limit);
  }

  setShape(key, vertices, lists) {
    const { gl } = this;
    if (!this.shapes.has(key)) this.shapes.set(key, { vertices: gl.createBuffer() });
    const shape = this.shapes.get(key);
    gl.bindBuffer(gl.ARRAY_BUFFER, shape.vertices);
    gl.bufferData(gl.ARRAY_BUFFER, vertices, gl.DYNAMIC_DRAW);
    for (const [mode, indices] of Object.entries(lists)) {
      shape[mode] = { buffer: shape[mode]?.buffer ?? gl.createBuffer(), count: indices.length };
      gl.bindBuffer(gl.ELEMENT_ARRAY_BUFFER, shape[mode].buffer);
      gl.bufferData(gl.ELEMENT_ARRAY_BUFFER, indices, gl.DYNAMIC_DRAW);
    }
  }

  // setMesh gives each triangle a last corner of its own, to carry its facet.
  setMesh(key, { points, triangles, facets = [], creases }) {
    const shared = points.length / 3, vertices = withRoom(points, facets.length), corners = triangles.slice();
    for (let t = 0; t < facets.length; t++) {
      const from = 4 * corners[3 * t + 2], to = 4 * (corners[3 * t + 2] = shared + t);
      for (let k = 0; k < 3; k++) vertices[to + k] = vertices[from + k];
      vertices[to + 3] = facets[t];
    }
    this.setShape(key, vertices, { TRIANGLES: corners, LINES: creases });
  }

  setSkeleton(skeleton) {
    const vertices = withRoom(skeleton.points, 0);
    skeleton.distances.forEach((distance, node) => (vertices[4 * node + 3] = distance));
    this.setShape(skeleton, vertices, { TRIANGLES: skeleton.corners, LINES: skeleton.sides.subarray(0, 2 * skeleton.arcs), POINTS: skeleton.events });
  }

  // paint draws one list of a shape, or only the index at one place in it.
  paint(key, mode, colour, { alpha = 1, byFacet = false, reach = 3e38, size = 0, only } = {}) {
    const { gl, uniforms } = this, shape = this.shapes.get(key);
    gl.uniform4f(uniforms.colour, ...channels(colour), alpha);
    gl.uniform1i(uniforms.lit, mode === "TRIANGLES");
    gl.uniform1i(uniforms.byFacet, byFacet);
    gl.uniform1f(uniforms.reach, reach);
    gl.uniform1f(uniforms.pointSize, size * devicePixelRatio);
    gl.uniform1f(uniforms.lift, only === undefined ? { TRIANGLES: 0, LINES: 1, POINTS: size }[mode] * this.pixelDepth : 0.4);
    gl.depthMask(alpha === 1);
    gl.bindBuffer(gl.ARRAY_BUFFER, shape.vertices);
    gl.vertexAttribPointer(0, 4, gl.FLOAT, false, 0, 0);
    gl.bindBuffer(gl.ELEMENT_ARRAY_BUFFER, shape[mode].buffer);
    gl.drawElements(gl[mode], only === undefined ? shape[mode].count : 1, gl.UNSIGNED_INT, 4 * (only ?? 0));
  }

  begin(camera, background) {
    const { gl, uniforms } = this, { width, height } = fitCanvas(gl.canvas), zoom = 2 * camera.pixelsPerUnit;
    const depth = 4 * (this.depth + norm(camera.target));
    gl.viewport(0, 0, gl.drawingBufferWidth, gl.drawingBufferHeight);
    gl.clearColor(...channels(background), 1);
    gl.depthMask(true);
    gl.clear(gl.COLOR_BUFFER_BIT | gl.DEPTH_BUFFER_BIT);
    gl.uniformMatrix3fv(uniforms.axes, false, camera.axes.flat());
    gl.uniform3f(uniforms.target, ...camera.target);
    gl.uniform3f(uniforms.zoom, zoom / width, zoom / height, -1 / depth);
    this.pixelDepth = 1 / (camera.pixelsPerUnit * depth);
  }

  cutAt(plane) {
    this.gl.uniform4f(this.uniforms.plane, ...[0, 1, 2].map((axis) => Number(axis === plane?.axis)), plane ? plane.level + 4 * this.model.grain : 1);
  }

  // draw shows the inner of the solid and its offset as opaque, and the outer as a ghost.
  draw(camera, colours, { show, skeleton, reach, plane, chosen, inner, outer }) {
    const looks = {
      solid: { fill: colours.solid, line: colours.outline, byFacet: show.facets && inner === "solid" },
      offset: { fill: colours.offset, line: colours.crease, byFacet: show.facets },
    };
    this.begin(camera, colours.stage);
    this.cutAt(show.cut ? plane : null);
    if (inner) {
      const { fill, line, byFacet } = looks[inner];
      this.paint(inner, "TRIANGLES", fill, { byFacet });
      this.paint(inner, "LINES", line, { alpha: 0.7 });
      if (show.cut) this.paint(`${inner} slice`, "TRIANGLES", fill);
      if (show.cut) this.paint(`${inner} slice`, "LINES", line);
    }
    // The more there is of the skeleton, the fainter it is.
    const crowd = clamp(Math.sqrt(2000 / skeleton.arcs), 0.3, 1);
    if (show.sheets) this.paint(skeleton, "TRIANGLES", colours.sheet, { alpha: 0.2 * crowd, reach });
    if (show.arcs) this.paint(skeleton, "LINES", colours.arc, { alpha: 0.9 * crowd, reach });
    if (outer) {
      const { fill, byFacet } = looks[outer], line = outer === "solid" ? colours.outline : colours.offset;
      this.paint(outer, "TRIANGLES", fill, { alpha: outer === "solid" ? 0.08 : 0.2, byFacet: byFacet || (show.facets && !inner) });
      this.paint(outer, "LINES", line, { alpha: 0.75 });
      if (show.cut) this.paint(`${outer} slice`, "LINES", line);
    }
    if (show.nodes) this.paint(skeleton, "POINTS", colours.node, { size: 1.5 + 4.5 * crowd, reach });
    this.cutAt(null);
    if (chosen?.skeleton === skeleton) this.paint(skeleton, "POINTS", colours.chosen, { size: 12, only: chosen.index });
  }
}

// withRoom returns points with a fourth number each, and room for some more.
function withRoom(points, more) {
  const vertices = new Float32Array(4 * (points.length / 3 + more));
  for (let i = 0, j = 0; i < points.length; i += 3, j += 4) {
    for (let k = 0; k < 3; k++) vertices[j + k] = points[i + k];
  }
  return vertices;
}

const channels = (colour) => [1, 3, 5].map((i) => parseInt(colour.slice(i, i + 2), 16) / 255);

// fitCanvas gives a canvas a pixel for each of the screen's, and returns its size on the page.
function fitCanvas(canvas) {
  const size = { width: canvas.clientWidth, height: canvas.clientHeight };
  for (const side of ["width", "height"]) {
    const pixels = Math.round(size[side] * devicePixelRatio);
    if (canvas[side] !== pixels) canvas[side] = pixels;
  }
  return size;
}

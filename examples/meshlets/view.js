// Draws meshlets with WebGL 2. Each has its own run of vertices, which its triangles index with one byte.

const VERTEX_SHADER = `#version 300 es
uniform vec2 turn;
uniform float aspect;
layout(location = 0) in vec4 vertex; // The position, and the number of the meshlet.
out vec3 place;
flat out float meshlet;
mat2 rotation(float angle) { return mat2(cos(angle), sin(angle), -sin(angle), cos(angle)); }
void main() {
  place = vertex.xyz;
  place.xz *= rotation(turn.x);
  place.yz *= rotation(turn.y);
  meshlet = vertex.w;
  gl_Position = vec4(place.x / aspect, place.y, -0.5 * place.z, 3.8);
}`;

const FRAGMENT_SHADER = `#version 300 es
precision highp float;
in vec3 place;
flat in float meshlet;
out vec4 color;
void main() {
  vec3 normal = normalize(cross(dFdx(place), dFdy(place)));
  vec3 hue = 0.6 + 0.36 * cos(6.2832 * (0.381966 * meshlet + vec3(0.0, 0.33, 0.67)));
  color = vec4(hue * (0.5 + 0.55 * max(dot(normal, vec3(-0.3, 0.4, 0.87)), 0.0)), 1.0);
}`;

function startProgram(gl) {
  const program = gl.createProgram();
  for (const [type, source] of [
    [gl.VERTEX_SHADER, VERTEX_SHADER],
    [gl.FRAGMENT_SHADER, FRAGMENT_SHADER],
  ]) {
    const shader = gl.createShader(type);
    gl.shaderSource(shader, source);
    gl.compileShader(shader);
    gl.attachShader(program, shader);
  }
  gl.linkProgram(program);
  gl.useProgram(program);
  return program;
}

/** WebGL has no mesh shaders, so this does on the processor what one would do for each meshlet. */
function unpack({ count, vertexOffsets, vertices, triangleOffsets, triangles }, positions) {
  const [data, corners] = [new Float32Array(4 * vertices.length), new Uint32Array(triangles.length)];
  for (let meshlet = 0; meshlet < count; meshlet++) {
    for (let i = vertexOffsets[meshlet]; i < vertexOffsets[meshlet + 1]; i++)
      data.set([...positions.subarray(3 * vertices[i], 3 * vertices[i] + 3), meshlet], 4 * i);
    for (let i = 3 * triangleOffsets[meshlet]; i < 3 * triangleOffsets[meshlet + 1]; i++)
      corners[i] = vertexOffsets[meshlet] + triangles[i];
  }
  return { data, corners };
}

/** Returns a function that shows meshlets. */
export function openView(canvas, positions) {
  const gl = canvas.getContext("webgl2", { preserveDrawingBuffer: true });
  if (!gl) return () => canvas.replaceWith("This browser has no WebGL 2 to draw them with.");
  const program = startProgram(gl);
  const turn = [0.3, 0.4];
  let numCorners = 0;
  gl.enable(gl.DEPTH_TEST);
  gl.uniform1f(gl.getUniformLocation(program, "aspect"), canvas.width / canvas.height);
  for (const target of [gl.ARRAY_BUFFER, gl.ELEMENT_ARRAY_BUFFER]) gl.bindBuffer(target, gl.createBuffer());
  gl.vertexAttribPointer(0, 4, gl.FLOAT, false, 0, 0);
  gl.enableVertexAttribArray(0);

  const draw = () => {
    gl.uniform2fv(gl.getUniformLocation(program, "turn"), turn);
    gl.clear(gl.COLOR_BUFFER_BIT | gl.DEPTH_BUFFER_BIT);
    gl.drawElements(gl.TRIANGLES, numCorners, gl.UNSIGNED_INT, 0);
  };
  canvas.onpointermove = ({ buttons, movementX, movementY }) => {
    if (!buttons) return;
    turn[0] += movementX / 200;
    turn[1] -= movementY / 200;
    draw();
  };
  return (meshlets) => {
    const { data, corners } = unpack(meshlets, positions);
    gl.bufferData(gl.ARRAY_BUFFER, data, gl.STATIC_DRAW);
    gl.bufferData(gl.ELEMENT_ARRAY_BUFFER, corners, gl.STATIC_DRAW);
    numCorners = corners.length;
    draw();
  };
}

// Draws the chosen result from the page's data, whose layout packing.py describes. Names go in as text only.
(async () => {
  "use strict";
  const byId = (id) => document.getElementById(id);
  if (!byId("data")) return;
  const { members, look, units, ...data } = JSON.parse(byId("data").textContent);
  const svg = byId("stage").querySelector("svg");
  const MOST_LABELS = 200;
  const MOST_ROWS = 2000;
  const bytes = await inflate(Uint8Array.from(atob(data.stream), (letter) => letter.charCodeAt(0)));
  let shown;

  function add(parent, tag, attributes = {}, text = "") {
    const element = document.createElementNS(parent.namespaceURI, tag);
    for (const [key, value] of Object.entries(attributes)) element.setAttribute(key, value);
    element.textContent = text;
    return parent.appendChild(element);
  }

  // Four significant digits of `size`, which is as much as the curves hold.
  function figure(value, size = value) {
    if (Number.isNaN(value)) return "free";
    if (!value || !size) return "0";
    const step = 10 ** (Math.floor(Math.log10(Math.abs(size))) - 3);
    return String(Number((Math.round(value / step) * step).toPrecision(6)));
  }

  async function inflate(packed) {
    const stream = new DecompressionStream("deflate"), writer = stream.writable.getWriter();
    writer.write(packed);
    writer.close();
    const reader = stream.readable.getReader(), chunks = [];
    for (let part = await reader.read(); !part.done; part = await reader.read()) chunks.push(part.value);
    const whole = new Uint8Array(chunks.reduce((size, chunk) => size + chunk.length, 0));
    chunks.reduce((at, chunk) => (whole.set(chunk, at), at + chunk.length), 0);
    return whole.buffer;
  }

  function unpack(state) {
    const [first, middle, last] = state.bytes, levels = new Uint16Array(bytes.slice(middle, last));
    levels.forEach((_, i) => (levels[i] += 2 * (levels[i - 1] ?? 0) - (levels[i - 2] ?? 0)));
    const reader = (array, at = 0) => (count) => Array.from(array.subarray(at, (at += count)));
    const exact = reader(new Float32Array(bytes.slice(first, middle))), steps = reader(levels), fields = {};
    const curve = ({ member, min, max }) => steps(member.x.length).map((n) => min + (n * (max - min)) / 65535);
    for (const quantity of data.quantities) {
      fields[quantity] = members.map((member) => {
        if (!member.has.includes(quantity)) return null;
        const [min, minX, max, maxX] = exact(4);
        return { member, min, minX, max, maxX, size: Math.max(-min, max) };
      });
      const present = fields[quantity].filter(Boolean);
      for (const field of present) field.low = field.high = curve(field);
      if (state.envelope || quantity === "stress") for (const field of present) field.high = curve(field);
    }
    const reactions = data.supports.map(() => exact(state.envelope ? 6 : 3));
    return { ...state, fields, reactions, moves: state.envelope ? [] : data.nodes.map(() => exact(3)) };
  }

  const along = (point, direction, distance) => [point[0] + direction[0] * distance, point[1] + direction[1] * distance];
  const between = (a, b, share) => [a[0] + (b[0] - a[0]) * share, a[1] + (b[1] - a[1]) * share];
  const outline = (points) => "M" + points.map((point) => point.map((each) => each.toFixed(1))).join(" ");
  const greatest = (values) => values.reduce((a, b) => Math.max(a, b), 0);

  function at(member, list, x) {
    const after = member.x.findIndex((each) => each >= x);
    const next = after < 0 ? member.x.length - 1 : Math.max(after, 1);
    const share = (x - member.x[next - 1]) / (member.x[next] - member.x[next - 1] || 1);
    return between(list[next - 1], list[next], Math.min(share, 1));
  }

  function drawArea(member, values, sign, scale) {
    const base = [], tips = [];
    const finish = () => {
      if (tips.length > 1) {
        const colour = sign > 0 ? look.positive : look.negative;
        add(byId("under"), "path", { d: outline([...tips, ...[...base].reverse()]), fill: colour, opacity: 0.2 });
        add(byId("under"), "path", { d: outline([base[0], ...tips, base.at(-1)]), fill: "none", stroke: colour });
      }
      base.length = tips.length = 0;
    };
    values.forEach((value, i) => {
      if (i && value * sign > 0 !== values[i - 1] * sign > 0) {
        const zero = between(member.points[i - 1], member.points[i], values[i - 1] / (values[i - 1] - value));
        base.push(zero);
        tips.push(zero);
        if (value * sign <= 0) finish();
      }
      if (value * sign > 0) {
        base.push(member.points[i]);
        tips.push(along(member.points[i], member.normals[i], value * scale));
      }
    });
    finish();
  }

  function drawBand(member, values, sign, largest) {
    const half = (i) => 0.6 + ((look.band - 0.6) * Math.max(values[i] * sign, 0)) / largest;
    const edge = (side) => member.points.map((point, i) => along(point, member.normals[i], side * half(i)));
    const fill = sign > 0 ? look.positive : look.negative;
    add(byId("under"), "path", { d: outline([...edge(1), ...edge(-1).reverse()]), fill, opacity: 0.5 });
  }

  function drawDiagram(quantity) {
    const fields = shown.fields[quantity].filter(Boolean), kind = data.kinds[quantity], wishes = [];
    const largest = greatest(fields.map((field) => field.size)), scale = (kind.side * look.reach) / largest;
    let anyBand = false;
    for (const field of fields) {
      const { member } = field, banded = member.type !== "beam" && (quantity === "N" || quantity === "stress");
      for (const [sign, value, x, values] of [[1, field.max, field.maxX, field.high], [-1, field.min, field.minX, field.low]]) {
        if (value * sign <= 0) continue;
        anyBand ||= banded;
        if (banded) drawBand(member, values, sign, largest);
        else drawArea(member, values, sign, scale);
        const steady = banded || values.every((each) => Math.abs(each - value) < 1e-4 * field.size);
        const where = steady ? member.x.at(-1) / 2 : x, normal = at(member, member.normals, where);
        const lesser = banded && Math.abs(value) < field.size;
        if (Math.abs(value) < (lesser ? look.smallestLesser : look.smallest) * largest) continue;
        const anchor = along(at(member, member.points, where), normal, banded ? 0 : value * scale);
        wishes.push({ anchor, towards: along([0, 0], normal, sign * kind.side), value, text: figure(value), bar: banded && member, yields: !banded });
      }
    }
    const caption = largest ? kind.caption + (anyBand ? look.bandNote : "") : "It is zero everywhere.";
    return { wishes, title: `${kind.title} in ${units[quantity]}`, caption };
  }

  function drawShape() {
    const { ux, uy } = shown.fields, wishes = [];
    const parts = members.map((member, m) => {
      const moves = ux[m].low.map((x, i) => [x, -uy[m].low[i]]);
      const chord = member.x.map((x) => between(moves[0], moves.at(-1), x / member.x.at(-1)));
      return { member, moves, chord, magnified: member.type === "beam" ? moves : chord };
    });
    // The sag of a cable, or of a rod that sags more than the frame moves, stays to scale.
    const size = (moves) => greatest(moves.map((move) => Math.hypot(...move)));
    const ofFrame = greatest(parts.map((part) => size(part.magnified)));
    for (const part of parts) {
      if (part.member.type === "truss" && (!ofFrame || size(part.moves) <= 2 * ofFrame)) part.magnified = part.moves;
    }
    const toScale = new Set(parts.filter((part) => part.magnified !== part.moves).map((part) => part.member));
    const largest = greatest(parts.map((part) => size(part.magnified)));
    const wanted = look.swing / (largest * data.pointsPerDisplacement), power = 10 ** Math.floor(Math.log10(wanted));
    const factor = largest ? power * greatest([1, 1.5, 2, 3, 5, 7.5].filter((step) => step * power <= wanted)) : 1;
    const lines = members.map((member, m) => {
      const points = member.points.map((point, i) => {
        const moved = along(point, parts[m].moves[i], data.pointsPerDisplacement);
        return along(moved, parts[m].magnified[i], (factor - 1) * data.pointsPerDisplacement);
      });
      const [first, last] = member.nodes.map((node) =>
        along(data.nodePoints[node], [shown.moves[node][0], -shown.moves[node][1]], factor * data.pointsPerDisplacement));
      add(byId("over"), "path", {
        d: outline([first, ...points, last]), fill: "none", stroke: look.positive,
        "stroke-width": member.type === "beam" ? 1.7 : 1, "stroke-dasharray": shown.slack.includes(m) ? "4 3" : "none",
      });
      return points;
    });
    for (const [quantity, direction] of [["ux", [1, 0]], ["uy", [0, -1]]]) {
      for (const [key, sign] of [["max", 1], ["min", -1]]) {
        const fields = shown.fields[quantity].filter((field) => !toScale.has(field.member));
        const field = fields.reduce((a, b) => (b[key] * sign > a[key] * sign ? b : a), fields[0]);
        if (!field || field[key] * sign <= 0.02 * largest) continue;
        const anchor = at(field.member, lines[members.indexOf(field.member)], field[`${key}X`]);
        const text = `${quantity} = ${figure(field[key])}`;
        wishes.push({ anchor, towards: along([0, 0], direction, sign), value: Math.abs(field[key]), text });
      }
    }
    const caption = largest ? `Displacements are drawn ${figure(factor)} times their size.` : "Nothing moves.";
    const sag = toScale.size ? " The sag of cables and slender rods is to scale." : "";
    return { wishes, lines, title: `Deflected shape in ${units.ux}`, caption: caption + sag };
  }

  // Two boxes overlap unless one of their four axes parts them.
  function overlap(a, b) {
    const extent = (box, axis) =>
      (box.width * Math.abs(Math.cos(box.angle - axis)) + box.height * Math.abs(Math.sin(box.angle - axis))) / 2;
    return [a.angle, b.angle, a.angle + Math.PI / 2, b.angle + Math.PI / 2].every((axis) =>
      Math.abs((a.x - b.x) * Math.cos(axis) + (a.y - b.y) * Math.sin(axis)) < extent(a, axis) + extent(b, axis));
  }

  function places({ anchor, towards, text, value, bar }) {
    const width = 0.62 * look.font * text.length + 3, height = 1.3 * look.font;
    const box = ([x, y], angle = 0) => ({ x, y, angle, width, height, anchor, sign: Math.sign(value) });
    if (bar) {
      const run = along(bar.points.at(-1), bar.points[0], -1), spare = Math.max(Math.hypot(...run) - width, 0) / 2;
      const angle = run[0] ? Math.atan(run[1] / run[0]) : -Math.PI / 2, axis = [Math.cos(angle), Math.sin(angle)];
      return [1, -1].flatMap((side) => [0, 0.6, -0.6].map((shift) =>
        box(along(along(anchor, axis, shift * spare), [axis[1], -axis[0]], side * (height / 2 + 1.5)), angle)));
    }
    const heading = Math.atan2(towards[1], towards[0]), clamp = (value) => Math.max(-1, Math.min(1, 2 * value));
    return [3, 9].flatMap((gap) => [0, 0.7, -0.7, 1.5, -1.5].map((turn) => {
      const [cos, sin] = [Math.cos(heading + turn), Math.sin(heading + turn)];
      return box([anchor[0] + gap * cos + (clamp(cos) * width) / 2, anchor[1] + gap * sin + (clamp(sin) * height) / 2]);
    }));
  }

  // The largest values choose first; a label that finds no free place is left out.
  function drawLabels({ wishes, lines = [] }) {
    const taken = [], ink = [...members.flatMap((member) => member.points), ...lines.flat()];
    wishes.sort((a, b) => Math.abs(b.value) - Math.abs(a.value));
    for (const wish of wishes.slice(0, MOST_LABELS)) {
      const near = (box) => box.sign === Math.sign(wish.value) && Math.hypot(...along(box.anchor, wish.anchor, -1)) < look.elbowRoom;
      if (wish.yields && taken.some(near)) continue;
      const open = places(wish).filter((place) => !taken.some((box) => overlap(place, box)));
      const crossed = (box) => ink.some(([x, y]) => Math.abs(x - box.x) < box.width / 2 && Math.abs(y - box.y) < box.height / 2);
      const free = (!wish.bar && open.find((place) => !crossed(place))) || open[0];
      if (!free) continue;
      taken.push(free);
      add(byId("over"), "text", {
        x: free.x, y: free.y + 0.35 * look.font, class: "value", fill: wish.value > 0 ? look.positive : look.negative,
        transform: `rotate(${(free.angle * 180) / Math.PI} ${free.x} ${free.y})`,
      }, wish.text);
    }
  }

  function addTable(title, headings, rows) {
    const table = add(add(byId("values"), "div", { class: "table" }), "table");
    add(table, "caption", {}, rows.length > MOST_ROWS ? `${title} (the first ${MOST_ROWS})` : title);
    const head = add(add(table, "thead"), "tr"), body = add(table, "tbody");
    headings.forEach(([text, unit], i) => add(add(head, "th", { class: i ? "n" : "" }, text), "small", {}, unit));
    for (const row of rows.slice(0, MOST_ROWS)) {
      const line = add(body, "tr");
      row.forEach((cell, i) => add(line, "td", { class: i ? "n" : "" }, i ? figure(cell) : cell));
    }
  }

  function fillTables() {
    const plain = (keys) => keys.map((key) => [key, units[key]]);
    const both = (keys) => keys.flatMap((key) => [[`min ${key}`, units[key]], [`max ${key}`, units[key]]]);
    const reactions = data.supports.map((node, i) => [data.nodes[node], ...shown.reactions[i]]);
    addTable("Reactions", [["node"], ...(shown.envelope ? both : plain)(["fx", "fy", "mz"])], reactions);
    const forces = members.map(({ name }, m) => {
      const { N, V, M } = Object.fromEntries(["N", "V", "M"].map((key) => [key, shown.fields[key][m]]));
      return [name, N.min, N.max, V.min, V.max, M.min, M.minX, M.max, M.maxX];
    });
    const [minM, maxM] = both(["M"]), place = ["at x", units.x];
    addTable("Member forces", [["member"], ...both(["N", "V"]), minM, place, maxM, place], forces);
    const moves = shown.moves.map((move, node) => [data.nodes[node], ...move]);
    if (moves.length) addTable("Displacements", [["node"], ...plain(["ux", "uy", "rz"])], moves);
  }

  function show() {
    shown = unpack(data.states[byId("result").value]);
    byId("quantity").querySelector("[value=shape]").disabled = shown.envelope;
    if (shown.envelope && byId("quantity").value === "shape") byId("quantity").value = "M";
    for (const id of ["under", "over", "cursor", "values", "legend"]) byId(id).replaceChildren();
    const quantity = byId("quantity").value, drawn = quantity === "shape" ? drawShape() : drawDiagram(quantity);
    byId("frame").setAttribute("opacity", quantity === "shape" ? 0.35 : 1);
    drawLabels(drawn);
    add(byId("legend"), "b", {}, `${drawn.title}: ${shown.name}. `);
    add(byId("legend"), "span", {}, drawn.caption);
    byId("recipe").textContent = shown.recipe;
    byId("tip").hidden = true;
    fillTables();
  }

  // A jump has two positions at one point. Moves `best` to the one on the pointer's side, and names that side.
  function sideOfJump(best, pointer) {
    const { x, points, normals } = best.member, { i } = best;
    if (!(x[i + 1] - x[i] < 1e-7 * x.at(-1))) return "";
    const ahead = (pointer.y - points[i][1]) * normals[i][0] - (pointer.x - points[i][0]) * normals[i][1] > 0;
    best.i += ahead ? 1 : 0;
    return ahead ? "just after " : "just before ";
  }

  function hover(event) {
    const pointer = new DOMPoint(event.clientX, event.clientY).matrixTransform(svg.getScreenCTM().inverse());
    let best = { distance: look.reach + 20 };
    members.forEach((member, m) => member.points.forEach((point, i) => {
      const distance = Math.hypot(point[0] - pointer.x, point[1] - pointer.y);
      if (distance < best.distance) best = { distance, member, m, i, point };
    }));
    const tip = byId("tip"), stage = byId("stage").getBoundingClientRect();
    byId("cursor").replaceChildren();
    tip.replaceChildren();
    tip.hidden = !best.member || event.type === "pointerleave";
    if (tip.hidden) return;
    add(byId("cursor"), "circle", { cx: best.point[0], cy: best.point[1], r: 3 });
    const side = sideOfJump(best, pointer), { name, x: positions } = best.member;
    add(tip, "b", {}, `${name}, ${side}x = ${figure(positions[best.i], positions.at(-1))} ${units.x}`);
    for (const quantity of best.member.has) {
      const field = shown.fields[quantity][best.m];
      const texts = new Set([field.low, field.high].map((values) => figure(values[best.i], field.size)));
      add(tip, "div", {}, `${quantity} = ${[...texts].join(" to ")} ${units[quantity]}`);
    }
    const x = event.clientX - stage.left, toTheLeft = x > stage.width / 2;
    tip.style.left = `${toTheLeft ? x - tip.offsetWidth - 16 : x + 16}px`;
    tip.style.top = `${event.clientY - stage.top + 16}px`;
  }

  const groups = new Map();
  data.states.forEach(({ group, name }, index) => {
    if (!groups.has(group)) groups.set(group, add(byId("result"), "optgroup", { label: `${group}s` }));
    add(groups.get(group), "option", { value: index }, name);
  });
  for (const [value, { title }] of Object.entries(data.kinds)) add(byId("quantity"), "option", { value }, title);
  add(byId("quantity"), "option", { value: "shape" }, "Deflected shape");
  if (members.every((member) => member.type !== "beam")) byId("quantity").value = "N";
  for (const id of ["result", "quantity"]) byId(id).addEventListener("change", show);
  for (const type of ["pointermove", "pointerdown", "pointerleave"]) svg.addEventListener(type, hover);
  byId("viewer").hidden = false;
  show();
})();

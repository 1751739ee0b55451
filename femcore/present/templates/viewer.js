// Shows the pictures, values and tables that Python made (see report/viewer.py). Its markup is escaped already.
(async () => {
  "use strict";
  const byId = (id) => document.getElementById(id);
  const REACH = 60; // how far from a member the pointer still reads it, in points
  const { members, diagrams, units, states } = JSON.parse(await inflate(byId("data").textContent));
  let shown;

  async function inflate(text) {
    const stream = new DecompressionStream("deflate"), writer = stream.writable.getWriter();
    writer.write(Uint8Array.from(atob(text), (letter) => letter.charCodeAt(0)));
    writer.close();
    const reader = stream.readable.getReader(), decoder = new TextDecoder();
    let whole = "";
    for (let part; !(part = await reader.read()).done; ) whole += decoder.decode(part.value, { stream: true });
    return whole;
  }

  const add = (parent, tag, properties) => parent.appendChild(Object.assign(document.createElement(tag), properties));

  function show() {
    shown = states[byId("result").value];
    const { svg, title, caption } = shown.pictures[byId("quantity").value];
    byId("picture").innerHTML = svg;
    byId("values").innerHTML = shown.tables;
    byId("name").textContent = `${title}.`;
    byId("caption").textContent = caption;
    byId("recipe").textContent = shown.recipe;
    byId("tip").hidden = byId("cursor").hidden = true;
  }

  function hover(event) {
    const toScreen = byId("picture").firstChild.getScreenCTM(), tip = byId("tip"), cursor = byId("cursor");
    const pointer = new DOMPoint(event.clientX, event.clientY).matrixTransform(toScreen.inverse());
    let best = { distance: REACH };
    members.forEach((member, m) => member.points.forEach(([x, y], i) => {
      const distance = Math.hypot(x - pointer.x, y - pointer.y);
      if (distance < best.distance) best = { distance, m, i, point: new DOMPoint(x, y) };
    }));
    tip.hidden = cursor.hidden = !best.point || event.type === "pointerleave";
    if (tip.hidden) return;
    tip.replaceChildren();
    add(tip, "b", { textContent: `${members[best.m].name}, ${members[best.m].places[best.i]}` });
    for (const [quantity, bounds] of Object.entries(shown.values[best.m])) {
      const values = new Set(bounds.map((curve) => curve[best.i]));
      add(tip, "div", { textContent: `${quantity} = ${[...values].join(" to ")} ${units[quantity]}` });
    }
    const stage = byId("stage").getBoundingClientRect(), at = best.point.matrixTransform(toScreen);
    const x = event.clientX - stage.left;
    cursor.style.cssText = `left: ${at.x - stage.left}px; top: ${at.y - stage.top}px`;
    tip.style.left = `${x > stage.width / 2 ? x - tip.offsetWidth - 16 : x + 16}px`;
    tip.style.top = `${event.clientY - stage.top + 16}px`;
  }

  const groups = new Map();
  states.forEach(({ group, name }, value) => {
    if (!groups.has(group)) groups.set(group, add(byId("result"), "optgroup", { label: `${group}s` }));
    add(groups.get(group), "option", { value, textContent: name });
  });
  for (const [value, textContent] of Object.entries(diagrams)) add(byId("quantity"), "option", { value, textContent });
  for (const id of ["result", "quantity"]) byId(id).addEventListener("change", show);
  for (const type of ["pointermove", "pointerdown", "pointerleave"]) byId("picture").addEventListener(type, hover);
  byId("viewer").hidden = false;
  show();
})();

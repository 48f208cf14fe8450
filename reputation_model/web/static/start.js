// Connects to Solara, and mounts the Screen widget that it renders. Solara's own loader cannot come
// back from a lost server; with this one the page stays as it is while the line is laid again.
import { Line } from "./connection.js";
import { Places } from "./history.js";

const root = new URL("..", import.meta.url);
const line = new Line(root);
let shown, places;

window.vegaReady = new Promise(function load(resolve) {
  const onerror = () => setTimeout(load, 2000, resolve);
  const source = { src: new URL("static/vega.js", root), onload: resolve, onerror };
  document.head.append(Object.assign(document.createElement("script"), source));
});

line.addEventListener("down", ({ detail: reason }) => {
  if (shown) return;
  document.querySelector(".starting p").textContent =
    reason || "The server does not answer. This page keeps trying.";
});

line.addEventListener("up", ({ detail: { template, components, about } }) => {
  if (shown) return comeBack(about);
  [shown, places] = [about, new Places(root, about.pages)];
  const app = Vue.createApp(compiled(template), { line, places, mostBytes: about.mostBytes });
  for (const [name, text] of Object.entries(components)) app.component(name, compiled(text));
  app.mount("#app");
});

// The Lab's link names its settings, and so would hide a new first value in app.py or the model.
function comeBack(about) {
  const names = Object.keys({ ...shown.first, ...about.first });
  const changed = names.filter((name) => shown.first[name] !== about.first[name]);
  places.leaveOut("", changed.includes("strategies") ? [...changed, "shares"] : changed);
  if (shown.version !== about.version) location.reload();
  shown = about;
}

function compiled(text) {
  const module = { exports: {} };
  new Function("module", text.match(/<script>(.*)<\/script>/s)?.[1] ?? "")(module);
  return { ...module.exports, template: text.match(/<template>(.*)<\/template>/s)[1] };
}

// Connects to Solara, and mounts the Screen widget that it renders. Solara's own loader cannot
// recover from a lost server. With this one, the page stays as it is while it reconnects.
import { Connection } from "./connection.js";
import { PageHistory } from "./history.js";

const root = new URL("..", import.meta.url);
const connection = new Connection(root);
let mounted, pageHistory;  // `mounted` is what the server said about itself when it last connected

window.vegaReady = new Promise(function load(resolve) {
  const onerror = () => setTimeout(load, 2000, resolve);
  const source = { src: new URL("static/vega.js", root), onload: resolve, onerror };
  document.head.append(Object.assign(document.createElement("script"), source));
});

connection.addEventListener("down", ({ detail: reason }) => {
  if (mounted) return;
  document.querySelector(".starting p").textContent =
    reason || "The server does not answer. This page keeps trying.";
});

connection.addEventListener("up", ({ detail: { template, components, about } }) => {
  if (mounted) return afterReconnecting(about);
  [mounted, pageHistory] = [about, new PageHistory(root, about.pages)];
  const app = Vue.createApp(compileComponent(template), { connection, pageHistory, mostBytes: about.mostBytes });
  for (const [name, text] of Object.entries(components)) app.component(name, compileComponent(text));
  app.mount("#app");
});

// The Lab's link lists its settings, so they would override a first value that was just changed in
// app.py or the model. Those are removed from the link.
function afterReconnecting(about) {
  const names = Object.keys({ ...mounted.first, ...about.first });
  const changed = names.filter((name) => mounted.first[name] !== about.first[name]);
  pageHistory.removeFromQuery("", changed.includes("strategies") ? [...changed, "shares"] : changed);
  if (mounted.version !== about.version) location.reload();
  mounted = about;
}

function compileComponent(text) {
  const module = { exports: {} };
  new Function("module", text.match(/<script>(.*)<\/script>/s)?.[1] ?? "")(module);
  return { ...module.exports, template: text.match(/<template>(.*)<\/template>/s)[1] };
}

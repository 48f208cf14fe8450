// The socket to Solara, laid again whenever it drops. It sends the three messages that
// server/messages.py allows, and tells of "up", "down" (with any reason) and "reply".
const PATIENCE = 8000;  // milliseconds of silence; the server says something every two seconds
const [GOODBYE, BACK_SOON] = [1000, 4000];  // the server keeps the runs of a tab that may return

export const randomId = () => crypto.getRandomValues(new Uint32Array(4)).join("-");

export class Line extends EventTarget {
  constructor(root) {
    super();
    Object.assign(this, { root, tab: randomId(), failures: 0, patience: PATIENCE });
    setInterval(() => this.watch(), 1000);
    addEventListener("offline", () => this.isLocal() || this.drop());
    addEventListener("online", () => this.socket || this.connect());
    addEventListener("pagehide", () => this.drop("", GOODBYE));
    this.connect();
  }

  isLocal() { return ["localhost", "127.0.0.1", "[::1]"].includes(this.root.hostname); }

  connect() {
    clearTimeout(this.retry);
    const address = new URL(`jupyter/api/kernels/${this.tab}/channels`, this.root);
    const socket = (this.socket = new WebSocket(address.href.replace("http", "ws")));
    Object.assign(this, { heard: Date.now(), templates: {} });
    socket.onmessage = ({ data }) => this.hear(JSON.parse(data));
    socket.onclose = () => this.drop();
    socket.onopen = () => {
      const path = `/?${new URLSearchParams({ root: this.root })}`;
      this.post("comm_open", { comm_id: "control", target_name: "solara.control", data: {} });
      this.post("comm_msg", { comm_id: "control", data: { method: "run", args: { path } } });
    };
  }

  // A cut cable closes nothing. But silence may also be one long message on a slow network.
  watch() {
    if (!this.socket || Date.now() - this.heard < this.patience) return;
    if (this.screen) this.patience = Math.min(2 * this.patience, 60000);
    this.drop();
  }

  drop(reason = "", code = BACK_SOON) {
    if (!this.socket) return;
    Object.assign(this.socket, { onopen: null, onmessage: null, onclose: null }).close(code);
    this.socket = this.screen = null;
    // At random, so that a whole class does not come back in the same instant.
    const pause = Math.min(250 * 2 ** this.failures++, 2000) * (0.5 + Math.random());
    this.retry = setTimeout(() => this.connect(), pause);
    this.tell("down", reason);
  }

  hear({ refusal, content: { comm_id: id, data } = {} }) {
    this.heard = Date.now();
    if (refusal) return this.drop(refusal);
    if (data?.state?.template) this.templates[id] = data.state;
    if (data?.method === "finished") {
      const [screen, state] = Object.entries(this.templates).find(([, each]) => each.about) ?? [];
      if (!screen) return this.drop("This app has no pages: app.py must set routes = make_app().");
      const { template } = this.templates[state.template.replace("IPY_MODEL_", "")];
      Object.assign(this, { screen, failures: 0, since: Date.now() });
      this.tell("up", { ...state, template });
    } else if (data?.method === "custom" && id === this.screen) {
      if (Date.now() - this.since > 60000) this.patience = PATIENCE;
      this.tell("reply", JSON.parse(data.content));
    }
  }

  command(command) {
    const data = { method: "custom", content: { event: "command", data: command } };
    this.post("comm_msg", { comm_id: this.screen, data });
  }

  post(kind, content) {
    const whole = (_, value) => value?.toWellFormed?.() ?? value;  // never half an emoji
    this.socket.send(JSON.stringify({ header: { msg_type: kind }, content }, whole));
  }

  tell(name, detail) { this.dispatchEvent(new CustomEvent(name, { detail })); }
}

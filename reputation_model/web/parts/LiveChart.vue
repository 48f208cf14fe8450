<!-- An Altair chart. Its specification is embedded, and after that only rows change.
     `label` is its text alternative. -->
<template>
  <div class="chart" role="img" :aria-label="label"></div>
</template>

<script>
module.exports = {
  props: ["spec", "sources", "label"],
  emits: ["pick"],
  mounted() {
    this.redraws = 0;
    this.observer = new ResizeObserver(() => this.redraw());
    this.observer.observe(this.$el);
  },
  unmounted() {
    this.isGone = true;
    this.observer.disconnect();
    this.embedded?.finalize();
  },
  computed: { specText() { return JSON.stringify(this.spec); } },
  watch: {
    sources() { this.redraw(); },
    specText() {
      this.redraws = 0;
      this.redraw();
    },
  },
  methods: {
    // At most six times a second: the lattice matters more.
    async redraw() {
      this.isStale = true;
      if (this.isDrawing) return;
      this.isDrawing = true;
      await window.vegaReady;
      while (this.isStale && !this.isGone) {
        this.isStale = false;
        // A Vega view holds on to the marks of replaced rows, so now and then take a fresh one.
        await (this.redraws++ % 100 ? this.fill(this.embedded.view) : this.embed());
        await new Promise((resolve) => setTimeout(resolve, 160));
      }
      this.isDrawing = false;
    },
    async embed() {
      const holder = document.createElement("div");
      holder.ariaHidden = "true";  // the label speaks for the whole picture
      const options = { actions: false, renderer: "svg", logLevel: 1 };
      const fresh = await window.vegaEmbed(holder, JSON.parse(this.specText), options);
      fresh.view.addEventListener("click", (event, item) => item?.datum && this.$emit("pick", item.datum));
      await this.fill(fresh.view);
      if (this.isGone) return fresh.finalize();
      this.$el.replaceChildren(holder);
      this.embedded?.finalize();
      this.embedded = fresh;
    },
    fill(view) {
      for (const [name, rows] of Object.entries(this.sources ?? {})) {
        view.data(name, (rows ?? []).map((row) => ({ ...row })));
      }
      // Charts are designed for a rem of 16 pixels, and grow with the rest of the page.
      const scale = parseFloat(getComputedStyle(document.documentElement).fontSize) / 16;
      this.$el.style.setProperty("--scale", scale);
      return view.width(this.$el.clientWidth / scale).height(this.$el.clientHeight / scale).resize().runAsync();
    },
  },
};
</script>

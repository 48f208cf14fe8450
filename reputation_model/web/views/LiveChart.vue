<!-- An Altair chart. Its specification is embedded once, and after that only rows change. -->
<template>
  <div class="chart" role="img" :aria-label="label"><div ref="holder"></div></div>
</template>

<script>
module.exports = {
  props: ["spec", "sources", "label"],
  emits: ["pick"],
  async mounted() {
    await window.vegaReady;
    if (this.isGone) return;
    const options = { actions: false, renderer: "canvas", logLevel: 1 };
    const embedded = await window.vegaEmbed(this.$refs.holder, JSON.parse(JSON.stringify(this.spec)), options);
    if (this.isGone) return embedded.finalize();
    this.embedded = embedded;
    embedded.view.addEventListener("click", (event, item) => item?.datum && this.$emit("pick", item.datum));
    this.observer = new ResizeObserver(() => this.redraw());
    this.observer.observe(this.$el);
  },
  unmounted() {
    this.isGone = true;
    this.observer?.disconnect();
    this.embedded?.finalize();
  },
  watch: { sources() { this.redraw(); } },
  methods: {
    // At most eight times a second: the lattice matters more.
    async redraw() {
      this.isStale = true;
      if (this.isDrawing || !this.embedded) return;
      this.isDrawing = true;
      while (this.isStale && !this.isGone) {
        this.isStale = false;
        const view = this.embedded.view.width(this.$el.clientWidth).height(this.$el.clientHeight);
        for (const [name, rows] of Object.entries(this.sources)) {
          view.data(name, (rows ?? []).map((row) => ({ ...row })));
        }
        await view.resize().runAsync();
        await new Promise((resolve) => setTimeout(resolve, 125));
      }
      this.isDrawing = false;
    },
  },
};
</script>

<!-- Every entry's name, as large as fits. The opener picks one to remove it. -->
<template>
  <section class="roster">
    <div class="row">
      <template v-if="picked">
        <h2>Remove <bdi>{{ picked.name }}</bdi>?</h2>
        <button ref="remove" @click="send('remove', { number })">Remove</button>
        <button @click="number = null">Keep</button>
      </template>
      <template v-else>
        <h2 aria-live="polite">{{ room.count ? `${room.count} ${room.count === 1 ? "entry" : "entries"}` : "Waiting for the first entry…" }}</h2>
        <small v-if="room.count">Click a name to remove it.</small>
      </template>
    </div>
    <ul ref="names">
      <li v-for="entry in room.entries" :key="entry.number">
        <button :aria-pressed="entry === picked" @click="pick(entry)"><bdi>{{ entry.name }}</bdi></button>
      </li>
    </ul>
  </section>
</template>

<script>
module.exports = {
  props: ["room", "send"],
  data() { return { number: null }; },
  computed: { picked() { return this.room.entries.find((entry) => entry.number === this.number); } },
  mounted() {
    this.observer = new ResizeObserver(() => requestAnimationFrame(this.fit));
    this.observer.observe(this.$el);
  },
  updated() { this.fit(); },
  unmounted() { this.observer.disconnect(); },
  methods: {
    pick(entry) {
      this.number = entry.number;
      this.$nextTick(() => this.$refs.remove.focus());
    },
    fit() {
      const list = this.$refs.names;
      for (let size = 2.8; list && size > 0.8; size *= 0.94) {
        list.style.fontSize = `${size}rem`;
        if (list.scrollHeight <= list.clientHeight) break;
      }
    },
  },
};
</script>

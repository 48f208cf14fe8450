<!-- Every entry's name, as large as fits. The opener adds, revises, removes and clears entries here. -->
<template>
  <section class="roster">
    <div class="row">
      <template v-if="picked">
        <h2><bdi>{{ picked.name }}</bdi></h2>
        <button ref="first" @click="send('remove', { number })">Remove</button>
        <button v-if="isOpen && picked.fromAddress > 1" @click="send('clear', { same_address_as: number })">Remove all {{ picked.fromAddress }} from its address</button>
        <button v-if="isOpen && picked.design" @click="isTyping = true">Revise</button>
        <button @click="number = null">Keep</button>
      </template>
      <template v-else-if="isClearing">
        <h2>Remove all {{ room.count }}?</h2>
        <button @click="send('clear'), (isClearing = false)">Remove all</button>
        <button @click="isClearing = false">Keep them</button>
      </template>
      <template v-else>
        <h2 aria-live="polite">{{ room.count || "No" }} {{ room.count === 1 ? "entry" : "entries" }}{{ room.count ? "" : " yet" }}</h2>
        <small>{{ room.count ? "Click a name to remove it." : "" }}</small>
        <button v-if="isOpen && room.count" @click="isClearing = true">Clear entries</button>
        <button v-if="isOpen" @click="isTyping = true">Type in an entry</button>
      </template>
    </div>
    <p v-if="isOpen && isAddressFull" class="caveat row" role="status">
      One network address has reached its limit of {{ room.entriesPerAddress }} entries. If your class shares that address:
      <button @click="send('limit_entries', { per_address: state.limits.entries })">Allow {{ state.limits.entries }}</button>
    </p>
    <ul ref="names">
      <li v-for="entry in room.entries" :key="entry.number">
        <button :aria-pressed="entry === picked" @click="pick(entry)"><i class="dot" :style="{ background: entry.colour }"></i><bdi>{{ entry.name }}</bdi></button>
      </li>
    </ul>
    <tournament-typed-entry v-if="isTyping" :state="state" :send="send" :entry="picked" @close="(isTyping = false), (number = null)"></tournament-typed-entry>
  </section>
</template>

<script>
module.exports = {
  props: ["state", "send"],
  data() { return { number: null, isClearing: false, isTyping: false }; },
  computed: {
    room() { return this.state.room; },
    isOpen() { return this.room.stage === "open"; },
    picked() { return this.room.entries.find((entry) => entry.number === this.number); },
    isAddressFull() {
      const { entries, entriesPerAddress } = this.room;
      return entries.length < this.state.limits.entries && entries.some((entry) => entry.fromAddress >= entriesPerAddress);
    },
  },
  mounted() {
    this.observer = new ResizeObserver(() => requestAnimationFrame(this.fit));
    this.observer.observe(this.$el);
  },
  updated() { this.fit(); },
  unmounted() { this.observer.disconnect(); },
  methods: {
    pick(entry) {
      Object.assign(this, { number: entry.number, isClearing: false });
      this.$nextTick(() => this.$refs.first.focus());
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

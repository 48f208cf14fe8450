<!-- The opener types in an entry for a student without a phone, or revises such an `entry`. -->
<template>
  <dialog class="white-card typed-entry" aria-labelledby="typed-title" @close="$emit('close')">
    <form @submit.prevent="save">
      <h2 id="typed-title">{{ entry ? "Revise an entry" : "Type in an entry" }}</h2>
      <label class="name">Name it
        <input ref="name" v-model="name" type="text" required :maxlength="2 * state.limits.name" autocomplete="off" spellcheck="false">
      </label>
      <p>It sees a neighbour's last five acts. Which count as good?</p>
      <strategy-designer v-model="design" :actions="state.room.actions"></strategy-designer>
      <p :class="{ caveat: status }" role="status">{{ status }}</p>
      <div class="row">
        <button type="button" @click="$el.close()">{{ entry ? "Cancel" : "Done" }}</button>
        <button class="go">{{ entry ? "Update" : "Add" }}</button>
      </div>
    </form>
  </dialog>
</template>

<script>
module.exports = {
  props: ["state", "send", "entry"],
  emits: ["close"],
  data() { return { ...this.fields(), status: "" }; },
  mounted() { this.$el.showModal(); },
  methods: {
    fields() { return { name: this.entry?.name ?? "", design: this.entry?.design ?? { rule: "GGGG", intolerance: 0.5 } }; },
    // After adding, the dialog stays open for the next student.
    async save() {
      const { failed } = await this.send("type_in", { name: this.name, ...this.design, number: this.entry?.number ?? null });
      await this.$nextTick();
      if (failed) this.status = this.state.error || "That was not saved. Try again.";
      else if (this.entry) return this.$el.close();
      else Object.assign(this, { status: `✓ ${this.name} is in. Who is next?` }, this.fields());
      this.$refs.name.focus();
    },
  },
};
</script>

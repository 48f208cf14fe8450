<!-- The lesson on paper. With no `kind` it is out of sight, and printing the page gives the worksheet. -->
<template>
  <div :class="['printouts', { open: kind }]">
    <div v-if="kind" class="printouts-tools">
      <div class="row" role="group" aria-label="Sheet">
        <button v-for="(title, each) in titles" :key="each" :aria-pressed="each === kind" @click="$emit('show', each)">{{ title }}</button>
      </div>
      <label v-if="kind === 'results'" class="row">Your name
        <input v-model="name" type="text" maxlength="100" autocomplete="off" spellcheck="false"></label>
      <div class="row">
        <button class="primary" :disabled="!isReady" @click="print">Print</button>
        <button :disabled="!isReady" @click="save">Save</button>
        <button @click="$emit('show', null)">Back to the lesson</button>
      </div>
      <small v-if="kind === 'results'">Your name is only written on this sheet. It is not kept, and is sent nowhere.</small>
      <small v-if="isFramed">A course page may forbid printing and saving. If nothing happens, select the sheet and copy it.</small>
    </div>

    <article ref="sheet" class="printout">
      <h2>Reputation and cooperation: {{ titles[kind ?? "worksheet"].toLowerCase() }}</h2>
      <template v-if="kind === 'results'">
        <p class="printout-name">Name: <bdi>{{ name }}</bdi></p>
        <section v-for="n in answered" :key="n">
          <h3>{{ n + 1 }}. {{ steps[n].title }}</h3>
          <dl v-for="(note, place) in notes[n]" :key="place">
            <dt>{{ note.question }}</dt>
            <dd>My answer: <b>{{ note.answer }}</b> {{ { true: "(right)", false: "(not right)" }[note.isRight] }}</dd>
            <dd>{{ note.outcome || "I have not watched this to the end." }}</dd>
          </dl>
        </section>
        <p><b><learn-tally :notes="notes.flat()">I have made no prediction yet.</learn-tally></b></p>
      </template>
      <template v-else>
        <p v-if="kind !== 'solutions'" class="printout-name">Name:</p>
        <section v-for="({ title, exercise }, n) in steps" :key="n">
          <h3>{{ n + 1 }}. {{ title }}</h3>
          <p v-for="paragraph in exercise.background" :key="paragraph">{{ paragraph }}</p>
          <p><b>{{ exercise.question }}</b></p>
          <template v-if="kind === 'solutions'">
            <p v-for="paragraph in solutions?.[n].filter(Boolean)" :key="paragraph" class="printout-solution">{{ paragraph }}</p>
          </template>
          <template v-else>
            <ul v-if="exercise.choices.length"><li v-for="choice in exercise.choices" :key="choice">{{ choice }}</li></ul>
            <p v-if="exercise.follow_up">{{ exercise.follow_up }}</p>
            <div v-for="line in exercise.choices.length ? 2 : 4" :key="line" class="printout-line"></div>
          </template>
        </section>
      </template>
      <p><small>{{ source }}</small></p>
    </article>
  </div>
</template>

<script>
module.exports = {
  props: ["kind", "steps", "notes", "solutions", "source"],
  emits: ["show"],
  data() {
    return { name: "", isFramed: window.top !== window, titles: { worksheet: "Worksheet", solutions: "Teacher’s answers", results: "My results" } };
  },
  computed: {
    isReady() { return this.kind !== "solutions" || this.solutions; },
    answered() { return [...this.steps.keys()].filter((n) => this.notes[n].length); },
  },
  methods: {
    print() { window.print(); },
    // The saved page is a copy of the sheet's nodes, so whatever was typed stays text.
    save() {
      const page = document.implementation.createHTMLDocument(this.titles[this.kind]);
      const rules = [...document.styleSheets].flatMap((each) => [...each.cssRules]);
      const styles = rules.filter((rule) => /^\.printout\b/.test(rule.selectorText)).map((rule) => rule.cssText).join("\n");
      page.documentElement.lang = "en";
      page.head.append(Object.assign(page.createElement("meta"), { name: "viewport", content: "width=device-width" }));
      page.head.append(Object.assign(page.createElement("style"), { textContent: styles }));
      page.body.append(this.$refs.sheet.cloneNode(true));
      const file = new Blob(["\ufeff<!doctype html>", page.documentElement.outerHTML], { type: "text/html" });
      const link = Object.assign(document.createElement("a"), { href: URL.createObjectURL(file), download: `lesson-${this.kind}.html` });
      link.click();
      setTimeout(() => URL.revokeObjectURL(link.href), 60000);
    },
  },
};
</script>

<template>
  <div v-if="content.obstacle" class="learn-loading"><p>{{ content.obstacle }}</p></div>
  <div v-else class="sandbox">
    <p class="learn-story">{{ content.story }}</p>
    <div class="sandbox-settings">
      <label class="row rule">Rule
        <select :value="content.rule" @change="choose(+$event.target.value, content.benefit.place)">
          <option v-for="(map, n) in content.maps" :key="n" :value="n">{{ map.title }}</option>
        </select>
      </label>
      <small>{{ content.help }}</small>
      <learn-slider :slider="content.benefit" @move="choose(content.rule, $event)"></learn-slider>
      <learn-slider :slider="cell.intolerance" @move="remember({ column: $event })"></learn-slider>
    </div>

    <h2 class="learn-clock">Generation {{ content.generations[answers.at] }}</h2>
    <learn-world :world="content.worlds[cell.world]" :at="answers.at" :known="end">
      <div class="sandbox-ticks" aria-hidden="true">
        <small>Generation</small>
        <small v-for="tick in content.ticks" :key="tick" :style="{ left: `${(100 * (tick - 1)) / (end - 1)}%` }">{{ content.generations[tick] }}</small>
      </div>
    </learn-world>
    <time-line ref="timeline" :at="answers.at" :end="end" :seconds="0.1" unit="Generation" :names="content.generations"
               @go="remember({ at: $event })"></time-line>

    <learn-maps :content="content" :column="answers.column" @pick="replay"></learn-maps>
    <dl class="sandbox-repeat">
      <dt>Repeat it in Python</dt>
      <dd><code>{{ cell.python }}</code></dd>
      <dt>{{ page.state.isFile ? "With the app running" : "Or in the Lab" }}</dt>
      <dd><a :href="address" :target="page.state.isFile ? '_blank' : null" rel="noreferrer"><code>{{ address }}</code></a></dd>
    </dl>
  </div>
</template>

<script>
module.exports = {
  props: ["content", "answers", "remember"],
  inject: ["page"],
  computed: {
    cell() { return this.content.cells[this.answers.column]; },
    end() { return this.content.generations.length - 1; },
    address() { return this.$shell.address("", this.cell.query); },
  },
  methods: {
    choose(rule, row) { this.remember({ place: this.content.maps[rule].rows[row].place }); },
    async replay(place, column) {
      this.remember({ place, column, at: 0 });
      this.$el.querySelector(".world-picture").scrollIntoView({ block: "nearest" });
      await this.$nextTick();
      this.$refs.timeline?.play();
    },
    forward() {
      this.$refs.timeline?.play();
      return true;
    },
  },
};
</script>

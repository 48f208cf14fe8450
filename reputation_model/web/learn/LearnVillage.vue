<template>
  <p class="learn-story"><b>{{ content.goal }}</b></p>
  <slow-motion ref="film" :film="content.film" :start="answers.scene" :has-next="content.hasNext"
               @moved="remember({ scene: $event })" @next="remember({ place: answers.place + 1, scene: 0 })">
    <button v-if="answers.place" @click="remember({ place: 0, scene: 0 })">Start over</button>
  </slow-motion>
</template>

<script>
module.exports = {
  props: ["content", "answers", "remember"],
  methods: {
    forward() {
      const scene = this.content.stops.find((each) => each > this.answers.scene);
      if (scene) this.$refs.film.jump(scene);
      return Boolean(scene);
    },
  },
};
</script>

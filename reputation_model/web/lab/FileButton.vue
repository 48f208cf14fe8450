<!-- Emits a chosen file as { name, content }, its bytes in base 64. -->
<template>
  <label class="button file"><slot></slot><input type="file" @change="read"></label>
</template>

<script>
module.exports = {
  props: ["mostBytes"],
  emits: ["file"],
  methods: {
    read({ target }) {
      const [file] = target.files;
      if (!file) return;
      const reader = new FileReader();
      reader.onload = () => this.$emit("file", { name: file.name, content: reader.result.split(",")[1] ?? "" });
      reader.readAsDataURL(file.slice(0, this.mostBytes + 1));  // enough to be refused
      target.value = "";
    },
  },
};
</script>

<script setup lang="ts">
defineProps<{ steps: readonly string[]; current: string }>()
</script>

<template>
  <ol aria-label="Steps">
    <li v-for="name in steps" :key="name" :aria-current="name === current ? 'step' : undefined">
      {{ name }}
    </li>
  </ol>
</template>

<style scoped>
ol {
  position: absolute;
  top: 20px;
  left: 50%;
  display: flex;
  gap: 6px;
  translate: -50%;
}
li {
  width: 130px;
  padding-top: 6px;
  border-top: 3px solid var(--border);
  color: var(--text-dim);
}
li[aria-current] {
  border-color: var(--accent);
  color: var(--text);
}
</style>

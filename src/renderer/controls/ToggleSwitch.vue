<script setup lang="ts">
defineProps<{ label: string; value: boolean }>()
const emit = defineEmits<{ change: [value: boolean] }>()
</script>

<template>
  <button role="switch" :aria-label="label" :aria-checked="value" @click="emit('change', !value)" />
</template>

<style scoped>
button {
  position: relative;
  flex: none;
  width: 24px;
  height: 14px;
  border-radius: 7px;
  outline-offset: 1px;
  background: var(--track);
}
button::before {
  position: absolute;
  inset: -5px -2px;
  content: '';
}
button::after {
  position: absolute;
  top: 2px;
  left: 2px;
  width: 10px;
  height: 10px;
  border-radius: 50%;
  background: var(--panel);
  content: '';
  transition: translate 0.1s;
}
button[aria-checked='true'] {
  background: var(--accent);
}
button[aria-checked='true']::after {
  translate: 10px;
}
</style>

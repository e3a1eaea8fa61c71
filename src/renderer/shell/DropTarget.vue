<script setup lang="ts">
import { ref } from 'vue'
import { onWindowEvent } from './window-events'

/** How many nested elements the files are over. Each reports its own entering and leaving. */
const depth = ref(0)

function onFiles(
  name: 'dragenter' | 'dragover' | 'dragleave' | 'drop',
  act?: (files: File[]) => unknown,
): void {
  onWindowEvent(name, (event) => {
    if (!event.dataTransfer?.types.includes('Files')) return
    event.preventDefault()
    act?.([...event.dataTransfer.files])
  })
}

onFiles('dragenter', () => depth.value++)
onFiles('dragover')
onFiles('dragleave', () => (depth.value = Math.max(0, depth.value - 1)))
onFiles('drop', async (files) => {
  depth.value = 0
  await window.auricle.openDropped(...files)
})
</script>

<template>
  <div v-if="depth > 0" class="drop">
    <strong>Drop to open</strong>
    <p class="dim">
      A SOFA or HeSuVi file becomes the source, other audio the programme, and an EQ file the headphone EQ.
      Mono stems, or their folder, are one programme. A project opens whole.
    </p>
  </div>
</template>

<style scoped>
.drop {
  position: fixed;
  z-index: 40;
  inset: 8px;
  display: grid;
  place-content: center;
  gap: 4px;
  border: 2px dashed var(--accent);
  border-radius: 10px;
  background: color-mix(in srgb, var(--background) 90%, transparent);
  text-align: center;
  pointer-events: none;
}
strong {
  font-size: 18px;
  font-weight: 600;
}
</style>

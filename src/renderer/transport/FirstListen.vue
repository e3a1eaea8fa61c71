<script setup lang="ts">
/** Points a newcomer at Play, then at Original and back at Personal. Once followed, it never shows again. */
import { computed, ref, watch } from 'vue'
import AppIcon from '../controls/AppIcon.vue'
import { useViews } from '../stores/views'

const DONE_KEY = 'firstListenDone'
const HINTS = {
  play: 'Put on headphones and press Play',
  original: 'Now compare with Original',
  personal: 'And back to Personal',
}

const views = useViews()
const done = ref(localStorage.getItem(DONE_KEY) !== null)

const step = computed((): keyof typeof HINTS | null => {
  if (done.value) return null
  if (views.transport.playing) return views.transport.heard === 'personal' ? 'original' : 'personal'
  return views.transport.canPlay ? 'play' : null
})

watch(step, (now, before) => {
  if (before !== 'personal' || now !== 'original') return
  done.value = true
  localStorage.setItem(DONE_KEY, 'true')
})
</script>

<template>
  <div role="status">
    <p v-if="step" :key="step" class="hint" :class="step"><AppIcon name="headphones" />{{ HINTS[step] }}</p>
  </div>
</template>

<style scoped>
div {
  position: absolute;
  z-index: 5;
  inset: auto 0 calc(100% + 10px);
  pointer-events: none;
}
.hint {
  display: flex;
  align-items: center;
  justify-content: center;
  gap: 8px;
  padding: 9px 0;
  border-radius: 7px;
  background: var(--accent);
  box-shadow: var(--shadow);
  color: var(--on-accent);
  font-size: 13px;
  font-weight: 600;
  animation: nudge 0.5s ease-in-out 6 alternate;
}
.hint::after {
  position: absolute;
  top: calc(100% - 1px);
  left: calc(var(--target) - 8px);
  border: 8px solid transparent;
  border-top-color: var(--accent);
  border-bottom: 0;
  content: '';
}
/* The centres of the controls beneath. The three segments share what the three buttons leave. */
.play {
  --target: 16px;
}
.personal {
  --target: calc(92px + (100% - 92px) * 0.19);
}
.original {
  --target: calc(92px + (100% - 92px) * 0.53);
}
@keyframes nudge {
  to {
    translate: 0 -4px;
  }
}
</style>

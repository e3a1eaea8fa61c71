<script setup lang="ts">
/** Points a newcomer at Play, then at Original and back at Personal. Once followed or closed, it never shows again. */
import { computed, ref, watch } from 'vue'
import AppIcon from '../controls/AppIcon.vue'
import IconButton from '../controls/IconButton.vue'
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

function finish(): void {
  done.value = true
  localStorage.setItem(DONE_KEY, 'true')
}

watch(step, (now, before) => before === 'personal' && now === 'original' && finish())
</script>

<template>
  <div role="status">
    <p v-if="step" :key="step" class="hint" :class="step">
      <AppIcon name="headphones" />{{ HINTS[step] }}
      <IconButton icon="close" label="Close the hint" class="close" @click="finish" />
    </p>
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
  gap: 6px;
  padding: 6px 2px 6px 10px;
  border-radius: 7px;
  background: var(--accent);
  box-shadow: var(--shadow);
  color: var(--on-accent);
  font-size: 12.5px;
  white-space: nowrap;
  font-weight: 600;
  animation: nudge 0.5s ease-in-out 6 alternate;
}
.close {
  margin-left: auto;
  outline-color: currentColor;
  color: inherit;
  pointer-events: auto;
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

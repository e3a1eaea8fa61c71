<script setup lang="ts">
import AppIcon from '../controls/AppIcon.vue'
import IconButton from '../controls/IconButton.vue'
import { keyHint } from '../shell/key-hint'
import { useFirstMinute } from '../stores/first-minute'

/** The key that is named goes where the hint says, from Stereo too. */
const flipKey = keyHint('Flip Personal and Original')
const HINTS = {
  play: 'Put on headphones and press Play',
  original: `Now hear Original (${flipKey})`,
  personal: `And back to Personal (${flipKey})`,
}

const firstMinute = useFirstMinute()
</script>

<template>
  <div role="status">
    <p v-if="firstMinute.hint" :key="firstMinute.hint" class="hint" :class="firstMinute.hint">
      <AppIcon name="headphones" />{{ HINTS[firstMinute.hint] }}
      <IconButton icon="close" label="Close the hint" class="close" @click="firstMinute.endHints" />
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

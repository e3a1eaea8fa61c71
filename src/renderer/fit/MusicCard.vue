<script setup lang="ts">
import type { FitMusicView, FitSide } from '../../shared/ipc/fit-page'
import AppIcon from '../controls/AppIcon.vue'
import { send } from '../stores/send'
import VolumeSlider from '../transport/VolumeSlider.vue'
import { useKeys } from '../trial/use-keys'

const SIDES = { before: 'Before', after: 'After' } as const

const props = defineProps<{ music: FitMusicView }>()

function hear(side: FitSide | null): void {
  void send('hearFit', { side })
}

useKeys((key) => {
  if (key === 'b') hear(props.music.heard === 'before' ? 'after' : 'before')
  else if (key === 'Escape') hear(null)
  else return false
  return true
})
</script>

<template>
  <section class="fit-card" aria-label="On music">
    <h2 class="heading">On music</h2>
    <p role="status">
      <template v-if="music.preparing">Preparing the sound…</template>
      <template v-else>{{ music.name }}, matched in loudness. <kbd>B</kbd> switches.</template>
    </p>
    <div class="actions">
      <button
        v-for="(name, side) in SIDES"
        :key="side"
        class="button large"
        :class="{ heard: music.heard === side }"
        :aria-pressed="music.heard === side"
        @click="hear(side)"
      >
        <AppIcon :name="music.heard === side ? 'headphones' : 'play'" />{{ name }}
      </button>
      <button class="button large" aria-keyshortcuts="Escape" :disabled="!music.heard" @click="hear(null)">
        <AppIcon name="stop" />Stop <kbd aria-hidden="true">Esc</kbd>
      </button>
    </div>
    <VolumeSlider label="Volume" />
  </section>
</template>

<style scoped>
.button {
  flex: 1;
}
.button.heard {
  border-color: var(--accent);
}
</style>

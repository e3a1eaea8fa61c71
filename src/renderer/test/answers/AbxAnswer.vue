<script setup lang="ts">
import { useTemplateRef } from 'vue'
import { countOf } from '../../../shared/words'
import AppIcon from '../../controls/AppIcon.vue'
import { useKeys } from '../../trial/use-keys'
import { useChoiceKeys } from './use-choice-keys'

const SOUNDS = ['A', 'X', 'B'] as const
type Sound = (typeof SOUNDS)[number]

/** `replaysLeft` is null where the sounds loop. */
defineProps<{ heard: string | null; replaysLeft: number | null; disabled?: boolean }>()
const emit = defineEmits<{ hear: [sound: Sound]; answer: [same: 'A' | 'B'] }>()

useChoiceKeys(useTemplateRef('root'))
useKeys((key) => {
  const sound = SOUNDS.find((each) => each.toLowerCase() === key)
  if (sound) emit('hear', sound)
  return sound !== undefined
})
</script>

<template>
  <div ref="root" class="answer">
    <div class="rows">
      <div class="actions" role="group" aria-label="Sounds">
        <button
          v-for="sound in SOUNDS"
          :key="sound"
          class="button sound"
          :aria-label="`Hear ${sound}`"
          :aria-pressed="heard === sound"
          @click="emit('hear', sound)"
        >
          <AppIcon :name="heard === sound ? 'headphones' : 'play'" />{{ sound }}
        </button>
      </div>
      <div class="actions" role="group" aria-label="Answers">
        <button
          v-for="(same, at) in ['A', 'B'] as const"
          :key="same"
          class="choice"
          :aria-keyshortcuts="String(at + 1)"
          :disabled
          @click="emit('answer', same)"
        >
          X is {{ same }} <kbd aria-hidden="true">{{ at + 1 }}</kbd>
        </button>
      </div>
    </div>
    <p v-if="replaysLeft === null" class="dim">
      The sound loops, and the keys A, B and X switch it in place. Hear X before you answer.
    </p>
    <p v-else class="dim">
      The keys A, B and X each play once, with {{ countOf(replaysLeft, 'replay') }} left. Hear X before you
      answer.
    </p>
  </div>
</template>

<style scoped>
.rows {
  display: grid;
  gap: 32px;
}
.sound {
  gap: 10px;
  width: 150px;
  height: 110px;
  border-radius: 8px;
  font-size: 28px;
  font-weight: 300;
}
.sound[aria-pressed='true'],
.sound[aria-pressed='true']:hover:enabled {
  border-color: var(--accent);
  color: var(--accent);
}
.choice {
  width: 229px;
  height: 76px;
  font-size: 15px;
}
</style>

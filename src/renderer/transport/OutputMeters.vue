<script setup lang="ts">
import { ref, watch } from 'vue'
import TermText from '../controls/TermText.vue'
import { send } from '../stores/send'
import { useViews } from '../stores/views'
import LevelBar from './LevelBar.vue'

const HOLD_MS = 1000
const views = useViews()

/** The number holds its peak for long enough to be read. */
const heldDbfs = ref(-Infinity)
let heldSinceMs = 0
watch(
  () => [views.meters, views.transport.playing] as const,
  ([{ peakDbfs }, playing]) => {
    const peak = playing ? Math.max(...peakDbfs) : -Infinity
    if (playing && peak < heldDbfs.value && performance.now() - heldSinceMs < HOLD_MS) return
    heldDbfs.value = peak
    heldSinceMs = performance.now()
  },
)

function levelDbfs(ear: 0 | 1): number {
  return views.transport.playing ? views.meters.peakDbfs[ear] : -Infinity
}
</script>

<template>
  <div class="meters">
    <div class="bars dim">
      <span>L</span><LevelBar class="left" label="Left ear level" :peak-dbfs="levelDbfs(0)" /> <span>R</span
      ><LevelBar class="right" label="Right ear level" :peak-dbfs="levelDbfs(1)" />
    </div>
    <button
      v-if="views.meters.mostLimiterDb && !views.meters.clipped"
      class="clip limited"
      :class="{ acting: views.meters.limiterDb }"
      aria-label="Limited: clear the light"
      :title="`The limiter has turned the sound down by up to ${views.meters.mostLimiterDb.toFixed(1)} dB. Click to clear.`"
      @click="send('clearClip')"
    >
      LIMIT
    </button>
    <button
      v-else
      class="clip"
      :class="{ lit: views.meters.clipped }"
      :aria-label="views.meters.clipped ? 'Clipped: clear the light' : 'Clip light: off'"
      title="Lights when the output reaches full scale. Click to clear."
      @click="send('clearClip')"
    >
      CLIP
    </button>
    <span class="peak dim small figures"
      >{{ heldDbfs > -100 ? heldDbfs.toFixed(1).replace('-', '−') : '−∞' }} <TermText text="dBFS"
    /></span>
  </div>
</template>

<style scoped>
.meters {
  display: grid;
  grid-template-columns: minmax(0, 1fr) auto 66px;
  align-items: center;
  gap: 8px;
}
.bars {
  display: grid;
  grid-template-columns: auto 1fr;
  align-items: center;
  gap: 1px 6px;
  font-size: 9.5px;
  line-height: 11px;
}
.left {
  --tone: var(--left);
  height: 6px;
}
.right {
  --tone: var(--right);
  height: 6px;
}
.clip {
  height: 18px;
  padding: 0 5px;
  border: 1px solid var(--border);
  border-radius: 3px;
  color: var(--text-dim);
  font-size: 9px;
  font-weight: 600;
  letter-spacing: 0.05em;
}
.clip.lit {
  border-color: transparent;
  background: var(--danger);
  color: var(--panel);
}
.limited {
  border-color: var(--warning);
  color: var(--warning);
}
.acting {
  background: var(--warning);
  color: var(--panel);
}
.peak {
  text-align: right;
  white-space: nowrap;
}
</style>

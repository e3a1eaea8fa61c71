<script setup lang="ts">
import { computed } from 'vue'
import { highestOrder, PAPER_RING, type Ring, RING_RANGES } from '../../../shared/render/renderers/array/ring'
import type { NumberSpec } from '../../../shared/stages/stack/stage'
import SliderRow from '../../controls/SliderRow.vue'
import { formatNumber } from '../../plots/format'
import { send } from '../../stores/send'
import { useViews } from '../../stores/views'

/** `scale` is the number shown for each unit of the ring's own. */
const FIELDS: { key: keyof Ring; caption: string; label: string; unit: string; scale: number }[] = [
  { key: 'microphones', caption: 'Mics', label: 'Microphones', unit: '', scale: 1 },
  { key: 'ringRadiusM', caption: 'Radius', label: 'Ring radius', unit: 'mm', scale: 1000 },
  { key: 'sphereRadiusM', caption: 'Sphere', label: 'Sphere radius', unit: 'mm', scale: 1000 },
  { key: 'order', caption: 'Order', label: 'Order', unit: '', scale: 1 },
  { key: 'limitDb', caption: 'Gain limit', label: 'Gain limit', unit: 'dB', scale: 1 },
]

const views = useViews()
const ring = computed(() => views.array.settings.ring)
const isPaper = computed(() => FIELDS.every(({ key }) => ring.value[key] === PAPER_RING[key]))
const trustedHz = computed(() => views.array.plots?.trustedHz)
const rows = computed(() =>
  FIELDS.map(({ key, caption, label, unit, scale }) => {
    const max = key === 'order' ? highestOrder(ring.value.microphones) : RING_RANGES[key].max * scale
    const spec: NumberSpec = { label, unit, step: 1, min: RING_RANGES[key].min * scale, max }
    return { key, caption, scale, spec, value: Number((ring.value[key] * scale).toFixed(3)) }
  }),
)

/** The value that was set wins, and the others give way so that the ring stays possible. */
function set(key: keyof Ring, value: number, gesture?: string): void {
  const next = { ...ring.value, [key]: key === 'order' || key === 'microphones' ? Math.round(value) : value }
  const wasHighest = key === 'microphones' && ring.value.order === highestOrder(ring.value.microphones)
  next.order = Math.min(wasHighest ? Infinity : next.order, highestOrder(next.microphones))
  if (key === 'sphereRadiusM') next.ringRadiusM = Math.max(next.ringRadiusM, value)
  else next.sphereRadiusM = Math.min(next.sphereRadiusM, next.ringRadiusM)
  void send('setArray', { ring: next, gesture })
}
</script>

<template>
  <section aria-label="Ring">
    <div class="panel-head">
      <h2 class="heading">Ring</h2>
      <button class="button quiet" :disabled="isPaper" @click="send('setArray', { ring: PAPER_RING })">
        Restore the paper's
      </button>
    </div>
    <div class="body">
      <SliderRow
        v-for="{ key, caption, scale, spec, value } in rows"
        :key
        :caption
        :spec
        :value
        @change="(next, gesture) => set(key, next / scale, gesture)"
        @reset="set(key, PAPER_RING[key], $event)"
      />
    </div>
  </section>
  <section aria-label="Trusted up to">
    <div class="panel-head"><h2 class="heading">Trusted up to</h2></div>
    <div class="body">
      <p v-if="trustedHz" class="figures">
        <span class="headline">{{ formatNumber(trustedHz / 1000, 2) }}</span> <span class="dim">kHz</span>
      </p>
      <p v-else class="headline dim">{{ trustedHz === 0 ? 'No band' : '–' }}</p>
      <p class="dim small">
        Calculated for an ideal ring and horizontal sources. Above it, shaded on the plots, the far ear's
        error exceeds −10 dB.
      </p>
    </div>
  </section>
</template>

<style scoped>
section {
  border-top: 1px solid var(--border);
}
.body {
  padding: 0 12px 10px;
}
.headline {
  font-size: 32px;
  font-weight: 300;
  line-height: 1.1;
}
.small {
  margin-top: 4px;
}
</style>

<script setup lang="ts">
import { computed, useTemplateRef } from 'vue'
import { silencedOf } from '../../shared/render/mix/channel-roles'
import { describeDirection } from '../../shared/hrtf/direction'
import { useSize } from '../plots/use-size'
import { send } from '../stores/send'
import { useViews } from '../stores/views'
import LevelBar from './LevelBar.vue'

/** A channel with a name of three letters, and the gap after it. */
const NARROWEST_PX = 74

const views = useViews()
const channels = computed(() => views.transport.programme?.channels ?? [])
const silenced = computed(() => silencedOf(channels.value))
const size = useSize(useTemplateRef('strip'))
/** Channels that do not fit in one row are shared evenly among as few rows as they need. */
const columns = computed(() => {
  const count = Math.max(1, channels.value.length)
  const most = Math.floor(size.value.widthPx / NARROWEST_PX) || count
  return Math.ceil(count / Math.ceil(count / most))
})

function levelDbfs(index: number): number {
  return views.transport.playing ? (views.meters.channelPeakDbfs[index] ?? -Infinity) : -Infinity
}
</script>

<template>
  <div ref="strip" class="strip" :style="{ '--count': columns }" role="group" aria-label="Loudspeakers">
    <div
      v-for="({ label, direction, solo, mute }, index) in channels"
      :key="index"
      class="channel"
      :class="{ silent: silenced[index] }"
    >
      <button
        class="name"
        :disabled="!direction"
        :aria-label="`Plot ${label}`"
        :title="
          direction
            ? `Channel ${index + 1}: ${describeDirection(direction)}. Click to plot it.`
            : views.transport.programme?.field
              ? `AmbiX channel, ACN ${index}`
              : `Channel ${index + 1}: to both ears, unfiltered`
        "
        @click="direction && send('setFocus', direction)"
      >
        {{ label }}
      </button>
      <button
        class="key solo"
        :aria-label="`Solo ${label}`"
        :title="`Solo ${label}`"
        :aria-pressed="solo"
        @click="send('setChannel', { index, solo: !solo, mute })"
      >
        S
      </button>
      <button
        class="key mute"
        :aria-label="`Mute ${label}`"
        :title="`Mute ${label}`"
        :aria-pressed="mute"
        @click="send('setChannel', { index, solo, mute: !mute })"
      >
        M
      </button>
      <LevelBar class="bar" :label="`${label} level`" :peak-dbfs="levelDbfs(index)" />
    </div>
  </div>
</template>

<style scoped>
.strip {
  display: grid;
  grid-template-columns: repeat(var(--count), minmax(0, 150px));
  grid-auto-rows: 24px;
  gap: 3px 4px;
  /* Three rows. */
  max-height: 78px;
  overflow: hidden auto;
}
.channel {
  display: grid;
  grid-template: 20px 2px / minmax(0, 1fr) 20px 20px;
  overflow: hidden;
  border: 1px solid var(--border);
  border-radius: 4px;
  background: var(--panel);
}
.name {
  padding-left: 6px;
  font-size: 11px;
  font-weight: 550;
  text-align: left;
}
.name:disabled {
  opacity: 1;
}
.silent {
  --tone: var(--text-dim);
}
.silent .name {
  color: var(--text-dim);
  text-decoration: line-through;
}
.key {
  color: var(--text-dim);
  font-size: 10px;
  font-weight: 600;
}
button:hover:enabled {
  background: var(--hover);
}
.channel .solo[aria-pressed='true'] {
  background: var(--warning);
  color: var(--panel);
}
.channel .mute[aria-pressed='true'] {
  background: var(--danger);
  color: var(--panel);
}
.bar {
  grid-column: 1 / -1;
}
</style>

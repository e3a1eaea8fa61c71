<script setup lang="ts">
import { computed } from 'vue'
import { SET_LABELS } from '../../shared/ipc/commands'
import AppIcon from '../controls/AppIcon.vue'
import IconButton from '../controls/IconButton.vue'
import SegmentedControl from '../controls/SegmentedControl.vue'
import SelectBox from '../controls/SelectBox.vue'
import { send } from '../stores/send'
import { useViews } from '../stores/views'
import ActiveEffects from './ActiveEffects.vue'
import ChannelStrip from './ChannelStrip.vue'
import DeviceChoice from './DeviceChoice.vue'
import FirstListen from './FirstListen.vue'
import HeadphoneEqButton from './HeadphoneEqButton.vue'
import OutputMeters from './OutputMeters.vue'
import SectionKeys from './SectionKeys.vue'
import SeekBar from './SeekBar.vue'
import SnapshotKeys from './SnapshotKeys.vue'
import { useTransport } from './transport'
import VolumeSlider from './VolumeSlider.vue'

/** `guides` allows the hints for a newcomer. */
defineProps<{ guides: boolean }>()
const views = useViews()
const transport = useTransport()

const isProbing = computed(() => views.probe.isOn)
const programmes = computed(() => {
  const { builtInProgrammes, programme, missing } = views.transport
  const options = builtInProgrammes.map(({ id, name }) => ({ value: id, label: name }))
  if (options.some(({ value }) => value === programme?.id)) return options
  return [...options, { value: programme?.id ?? '', label: (programme ?? missing)?.name ?? 'No programme' }]
})

function chooseProgramme(id: string): void {
  if (views.transport.builtInProgrammes.some((each) => each.id === id)) void send('chooseProgramme', { id })
}
</script>

<template>
  <section class="transport" aria-label="Transport">
    <div class="cell">
      <div class="row">
        <FirstListen v-show="guides" />
        <button
          class="button primary play"
          :aria-label="views.transport.playing ? 'Pause' : 'Play'"
          aria-keyshortcuts="Space"
          title="Play or pause (Space)"
          :disabled="!views.transport.canPlay && !views.transport.playing"
          @click="transport.togglePlay()"
        >
          <AppIcon :name="views.transport.playing ? 'pause' : 'play'" />
        </button>
        <IconButton icon="stop" label="Stop" @click="send('stop')" />
        <IconButton
          icon="loop"
          label="Loop"
          :aria-pressed="transport.loop.enabled"
          @click="transport.setLoop({ enabled: !transport.loop.enabled })"
        />
        <SegmentedControl
          class="grow heard"
          :class="{ tight: transport.choices.length > 3 }"
          label="Set to hear"
          title="Matched in loudness. Stereo is the plain BS.775 downmix. B steps through, and Shift+B flips the two sets."
          aria-keyshortcuts="B"
          :options="transport.choices.map((value) => ({ value, label: SET_LABELS[value] }))"
          :model-value="transport.heard"
          @update:model-value="transport.hear"
        />
      </div>
      <div class="row">
        <button v-if="isProbing" class="button back" title="End the probe (P)" @click="send('stopProbe')">
          Back to the programme
        </button>
        <p v-else-if="views.transport.programme?.id === 'activity'" class="dim ellipsis grow">
          {{ views.transport.programme.name }}
        </p>
        <template v-else>
          <SelectBox
            class="grow"
            label="Programme"
            :options="programmes"
            :value="views.transport.programme?.id ?? ''"
            @change="chooseProgramme"
          />
          <IconButton icon="folder" label="Open programme…" @click="send('open', { kind: 'programme' })" />
        </template>
        <SectionKeys />
      </div>
    </div>
    <div class="cell">
      <div class="row">
        <template v-if="views.transport.missing">
          <p class="note error grow ellipsis" role="status" :title="views.transport.missing.reason">
            {{ views.transport.missing.name }} cannot be played.
          </p>
          <button class="button" aria-label="Locate the programme" @click="send('locateProgramme')">
            Locate…
          </button>
        </template>
        <p v-else-if="views.transport.device.status === 'unavailable'" class="note error grow" role="status">
          {{ views.transport.device.reason }}
        </p>
        <p v-else-if="isProbing" class="grow ellipsis" role="status">
          <b class="probing">{{ views.transport.playing ? 'Probe' : 'Probe, paused' }}</b>
          {{ views.transport.programme?.name }}
        </p>
        <SeekBar v-else class="grow" />
        <SnapshotKeys />
        <DeviceChoice />
        <HeadphoneEqButton />
      </div>
      <ChannelStrip />
    </div>
    <div class="cell output">
      <VolumeSlider class="volume" label="Volume" />
      <OutputMeters />
      <ActiveEffects />
    </div>
  </section>
</template>

<style scoped>
.transport {
  display: grid;
  grid-template-columns: var(--columns);
  gap: 1px;
  isolation: isolate;
}
.cell {
  display: grid;
  grid-template: repeat(2, minmax(26px, auto)) / minmax(0, 1fr);
  align-content: start;
  align-items: center;
  gap: 4px;
  padding: 8px 12px;
  background: var(--background);
}
/* A third row fits without making the bar higher, which would move whatever is being dragged in Monitor. */
.output:has(> :nth-child(3)) {
  grid-template-rows: 24px 23px 16px;
  gap: 1px;
  padding-block: 3px 4px;
}
.back {
  flex: 1;
}
.probing {
  margin-right: 4px;
  color: var(--accent);
  font-weight: 600;
}
.row {
  position: relative;
  gap: 4px;
}
.play {
  flex: none;
  width: 32px;
  padding: 0;
}
.heard {
  --segment-fill: var(--accent);
  --segment-text: var(--on-accent);
  --segment-padding: 3px;
  font-size: 11.5px;
  font-weight: 550;
}
.heard.tight {
  --segment-padding: 2px;
  font-size: 10px;
}
.volume {
  grid-template-columns: 44px minmax(0, 1fr) 66px;
  min-height: 0;
}
</style>

<script setup lang="ts">
import { DialogDescription } from 'reka-ui'
import { computed, ref, watch } from 'vue'
import { BOUNCE_TARGET_RANGE_DB, type BounceChoice, encodingProblem } from '../../shared/export/bounce'
import { hasHeadphoneCorrection, HEADPHONE_CORRECTION_REMARK } from '../../shared/export/headphone-correction'
import { silencedOf } from '../../shared/render/mix/channel-roles'
import { describeRoom } from '../../shared/render/room/settings'
import { listOf } from '../../shared/words'
import NumberField from '../controls/NumberField.vue'
import SelectBox from '../controls/SelectBox.vue'
import SelectRow from '../controls/SelectRow.vue'
import SwitchRow from '../controls/SwitchRow.vue'
import { explain } from '../controls/glossary'
import { send } from '../stores/send'
import { useViews } from '../stores/views'
import { useLoopRegion } from '../transport/loop-region'
import { useTransport } from '../transport/transport'
import FileDialog from './FileDialog.vue'

const SETS = { personal: 'Personal', original: 'Original', downmix: 'Stereo downmix, not binaural' }
const LEVELS = [
  { value: 'matched', label: "As heard: the monitor's loudness and LFE balance" },
  { value: 'plain', label: "Plain: the set's own level, and LFE's" },
] as const
const LAB_LEVELS = [
  { value: 'matched', label: "As heard: the monitor's loudness" },
  { value: 'plain', label: "Plain: the set's own level, as the command writes it" },
] as const
const BITS = [32, 24, 16] as const
const BITS_OPTIONS = BITS.map((bits) => ({
  value: String(bits),
  label: bits === 32 ? '32-bit float' : `${bits}-bit`,
}))
const TARGETS = [
  { value: 'none', label: 'None' },
  { value: 'loudness', label: 'Integrated loudness' },
  { value: 'peak', label: 'True peak' },
] as const
const USUAL_TARGETS_DB = { none: 0, loudness: -18, peak: -1 }

const views = useViews()
const transport = useTransport()
const loop = useLoopRegion()
const open = ref(false)
const channels = computed(() => views.transport.programme?.channels ?? [])
const hasLoudspeakers = computed(() => channels.value.length > 0)
const lab = computed(() => (views.transport.programme?.id === 'activity' ? views.page : null))
const companions = computed(() => {
  if (lab.value === 'scene') {
    const { channels } = views.document.project.sceneFormat
    return {
      label: 'Also write the encoded channels and their filters',
      files: `NAME-encoded.wav and NAME-filters.wav, with ${2 * channels} channels each, decode to the bounce, so it has no room, EQ or mono.`,
      problem: encodingProblem(views.scene.method === 'format' ? channels : null),
    }
  }
  const { recording } = views.array
  return lab.value === 'array' && recording?.sources
    ? {
        label: "Also write the ring's simulated recording",
        files: `NAME-ring.wav has the ${recording.channels} microphones as simulated, in 32-bit float.`,
        problem: null,
      }
    : null
})
const silenced = computed(() => {
  const isSilenced = silencedOf(channels.value)
  const labelsOf = (sounds: boolean): string[] =>
    channels.value.filter((_, at) => isSilenced[at] !== sounds).map(({ label }) => label)
  const [heard, unheard] = [labelsOf(true), labelsOf(false)]
  if (unheard.length === 0) return null
  return heard.length > 0 && heard.length <= unheard.length
    ? `Only ${listOf(heard, 'and')}`
    : `Without ${listOf(unheard, 'and')}`
})

function asHeard(): Omit<BounceChoice, 'bits' | 'target'> {
  return {
    set: transport.heard === 'other' ? 'personal' : transport.heard,
    level: 'matched',
    companions: false,
    headphoneEq: transport.heardEq.eq !== null,
    room: views.document.project.room.enabled,
    solo: silenced.value !== null,
    mono: transport.monitor.mono,
    region: loop.isSet.value && transport.loop.enabled,
  }
}

const choice = ref<BounceChoice>({ ...asHeard(), bits: 32, target: { by: 'none', db: 0 } })
const isBinaural = computed(() => choice.value.set !== 'downmix')
const isEncoded = computed(() => lab.value === 'scene' && choice.value.companions)
const targetSpec = computed(() => ({
  label: 'Target level',
  unit: choice.value.target.by === 'peak' ? 'dBTP' : 'LUFS',
  step: 0.1,
  ...BOUNCE_TARGET_RANGE_DB,
}))

watch(
  () => views.exports.request.count,
  () => {
    open.value = views.exports.request.dialog === 'bounce'
    choice.value = { ...choice.value, ...asHeard() }
  },
)

function start(): void {
  open.value = false
  void send('bounce', { ...choice.value, target: { ...choice.value.target } })
}
</script>

<template>
  <FileDialog v-model:open="open" :title="`Bounce ${views.transport.programme?.name ?? ''}`" @start="start">
    <SelectRow
      label="Sound"
      :options="
        transport.choices.filter((value) => value !== 'other').map((value) => ({ value, label: SETS[value] }))
      "
      :value="choice.set"
      @change="choice.set = $event"
    />
    <p v-if="transport.heard === 'other'" class="note">
      You are hearing Other, which is not bounced. To bounce {{ views.transport.other }}, make it the source.
    </p>
    <SelectRow
      v-if="isBinaural"
      label="Level"
      :options="hasLoudspeakers ? LEVELS : LAB_LEVELS"
      :value="choice.level"
      @change="choice.level = $event"
    />
    <p v-if="companions?.problem" class="dim small aside">{{ companions.problem }}</p>
    <template v-else-if="companions">
      <SwitchRow
        caption="Channels"
        :label="companions.label"
        :value="choice.companions"
        @change="choice.companions = $event"
      />
      <p v-if="choice.companions" class="dim small aside" role="status">{{ companions.files }}</p>
    </template>
    <SwitchRow
      v-if="isBinaural && !isEncoded"
      caption="Room"
      label="Include the room"
      :value="choice.room"
      @change="choice.room = $event"
    >
      {{ describeRoom(views.document.project.room) }}
    </SwitchRow>
    <SwitchRow
      v-if="transport.heardEq.eq && !isEncoded"
      caption="EQ"
      label="Include the headphone EQ"
      :value="choice.headphoneEq"
      @change="choice.headphoneEq = $event"
    >
      Headphone EQ: {{ transport.heardEq.eq.name }}
    </SwitchRow>
    <p
      v-if="choice.set === 'personal' && hasHeadphoneCorrection(views.document.project.stack)"
      class="note"
      role="status"
    >
      {{ HEADPHONE_CORRECTION_REMARK }} Its switch is on the Fit stage.
    </p>
    <SwitchRow
      v-if="silenced"
      caption="Solo"
      label="Keep solo and mute"
      :value="choice.solo"
      @change="choice.solo = $event"
    >
      {{ silenced }}
    </SwitchRow>
    <SwitchRow
      v-if="transport.monitor.mono && !isEncoded"
      caption="Mono"
      label="Sum to mono"
      :value="choice.mono"
      @change="choice.mono = $event"
    />
    <SwitchRow
      v-if="loop.isSet.value"
      caption="Range"
      label="Only the loop region"
      :value="choice.region"
      @change="choice.region = $event"
    >
      Only the loop, {{ loop.region.value.startSeconds.toFixed(2) }} to
      {{ loop.region.value.endSeconds.toFixed(2) }} s
    </SwitchRow>
    <SelectRow
      label="Bit depth"
      :options="BITS_OPTIONS"
      :value="String(choice.bits)"
      @change="choice.bits = BITS.find((bits) => bits === Number($event)) ?? 32"
    />
    <div class="form-row target">
      <span>Target</span>
      <SelectBox
        :class="{ wide: choice.target.by === 'none' }"
        label="Target"
        :options="TARGETS"
        :value="choice.target.by"
        @change="choice.target = { by: $event, db: USUAL_TARGETS_DB[$event] }"
      />
      <NumberField
        v-if="choice.target.by !== 'none'"
        v-bind="explain(targetSpec.unit)"
        :spec="targetSpec"
        :value="choice.target.db"
        @change="choice.target.db = $event"
      />
    </div>
    <DialogDescription class="dim small summary">
      The volume, the dim, the limiter and head tracking are never in a bounce.
      {{ choice.headphoneEq && !isEncoded ? 'With the EQ it suits only your headphones.' : '' }}
    </DialogDescription>
    <p v-if="choice.level === 'plain' && isBinaural && hasLoudspeakers" class="note" role="status">
      Through a quiet or a loud set, a plain bounce has more or less LFE than you hear.
    </p>
  </FileDialog>
</template>

<style scoped>
.aside {
  margin-left: 70px;
}
.target {
  grid-template-columns: 62px minmax(0, 1fr) 90px;
}
</style>

<script setup lang="ts">
import { computed } from 'vue'
import { LONGEST_STIMULUS_SECONDS, type Protocol, type Stimulus } from '../../../shared/listening/protocol'
import { STIMULUS_CHOICES } from '../../../shared/listening/protocols/choices'
import ActionMenu from '../../controls/ActionMenu.vue'
import AppIcon from '../../controls/AppIcon.vue'
import IconButton from '../../controls/IconButton.vue'
import NumberField from '../../controls/NumberField.vue'
import { send } from '../../stores/send'
import { describeStimulus } from './descriptions'

const MOST_STIMULI = 8
const LENGTH = { label: 'Length', unit: 's', min: 0.05, max: LONGEST_STIMULUS_SECONDS, step: 0.05 }
const START = { label: 'Start in the programme', unit: 's', min: 0, max: 36_000, step: 1 }

const props = defineProps<{ protocol: Protocol }>()
const emit = defineEmits<{ edit: [change: Partial<Protocol>] }>()

const stimuli = computed(() => props.protocol.stimuli)
const full = computed(() => stimuli.value.length >= MOST_STIMULI)
const offers = computed(() => {
  const { answer } = props.protocol
  // The programme comes from its own loudspeakers, so it has no one direction to be named.
  const anyDirection = answer.kind === 'abx' || (answer.kind === 'rating' && !answer.tellsTarget)
  return STIMULUS_CHOICES.filter(({ kind }) => anyDirection || kind !== 'programme').map((choice) => ({
    label: choice.name,
    disabled: stimuli.value.some(({ name }) => name === choice.name),
    run: () => put(stimuli.value.length, choice),
  }))
})

function put(at: number, ...replacement: Stimulus[]): void {
  emit('edit', { stimuli: [...stimuli.value.slice(0, at), ...replacement, ...stimuli.value.slice(at + 1)] })
}
</script>

<template>
  <section class="test-part" aria-label="Stimuli">
    <div class="panel-head">
      <h3 class="heading">Stimuli</h3>
      <button class="button quiet" :disabled="full" @click="send('addTestSound')">
        <AppIcon name="folder" />Add WAV file…
      </button>
      <ActionMenu :items="offers">
        <button class="button quiet" :disabled="full"><AppIcon name="plus" />Add stimulus</button>
      </ActionMenu>
    </div>
    <ul class="rows">
      <li v-for="(stimulus, at) in stimuli" :key="at">
        <span class="name ellipsis" :title="stimulus.name">{{ stimulus.name }}</span>
        <span class="detail ellipsis" :title="describeStimulus(stimulus)">{{
          describeStimulus(stimulus)
        }}</span>
        <template v-if="stimulus.kind === 'programme'">
          <span class="dim">From</span>
          <NumberField
            :spec="START"
            :value="stimulus.startSeconds"
            @change="put(at, { ...stimulus, startSeconds: $event })"
          />
          <span class="dim">for</span>
        </template>
        <NumberField
          :label="`Length of ${stimulus.name}`"
          :spec="LENGTH"
          :value="stimulus.seconds"
          @change="put(at, { ...stimulus, seconds: $event })"
        />
        <IconButton
          icon="close"
          :label="`Remove ${stimulus.name}`"
          :disabled="stimuli.length === 1"
          @click="put(at)"
        />
      </li>
    </ul>
  </section>
</template>

<script setup lang="ts">
import { computed } from 'vue'
import { type Condition, MOST_CONDITIONS, type Protocol } from '../../../shared/listening/protocol'
import { CONDITION_CHOICES, roomConditions } from '../../../shared/listening/protocols/choices'
import { describePlayed, playedWith, stagesPlayed } from '../../../shared/listening/run'
import { hasSets } from '../../../shared/listening/test-files'
import ActionMenu from '../../controls/ActionMenu.vue'
import AppIcon from '../../controls/AppIcon.vue'
import IconButton from '../../controls/IconButton.vue'
import type { MenuItem } from '../../controls/option'
import { explain } from '../../controls/glossary'
import ToggleSwitch from '../../controls/ToggleSwitch.vue'
import { send } from '../../stores/send'
import { useViews } from '../../stores/views'
import { acousticsOf } from '../../../shared/render/room/settings'
import { useTransport } from '../../transport/transport'
import { describeUnplayed } from './descriptions'

const SEPARATOR = ' · '

const props = defineProps<{ protocol: Protocol }>()
const emit = defineEmits<{ edit: [change: Partial<Protocol>] }>()

const conditions = computed(() => props.protocol.conditions)
/** ABX has exactly two, so they are replaced and never added. */
const paired = computed(() => props.protocol.answer.kind === 'abx')
const full = computed(() => conditions.value.length >= MOST_CONDITIONS)
const views = useViews()
const transport = useTransport()
const labels = computed(() => {
  const played = { ...playedWith(views.document.project, transport.heardEq), protocol: props.protocol }
  return conditions.value.map((each) => describePlayed(each, played).summary.split(SEPARATOR))
})
const unplayed = computed(() => describeUnplayed(props.protocol, views.document.project.stack))
/** A warning and no refusal: two equal conditions are a fair way to check a listener. */
const twins = computed(() => {
  const sounds = conditions.value.map((each) => {
    const { source, stack } = views.document.project
    const set = each.source ?? source
    const stages = stagesPlayed(each, stack, props.protocol)
    return JSON.stringify([set.kind === 'file' && set.sha256, each.renderer, stages])
  })
  const at = sounds.findIndex((sound, index) => sounds.indexOf(sound) < index)
  if (at < 0) return null
  const [first, second] = [sounds.indexOf(sounds[at]), at].map((index) => conditions.value[index].name)
  return `With the present stack, "${first}" and "${second}" are the same sound. Change the stack in Shape, or choose another condition.`
})

function put(at: number, ...replacement: Condition[]): void {
  const kept = conditions.value
  emit('edit', { conditions: [...kept.slice(0, at), ...replacement, ...kept.slice(at + 1)] })
}

function offers(at: number): MenuItem[] {
  const inRoom = roomConditions(acousticsOf(views.document.project.room))
  const choices = [...CONDITION_CHOICES, ...inRoom].map((choice) => ({
    label: choice.name,
    disabled: conditions.value.some(({ name }) => name === choice.name),
    run: () => put(at, choice),
  }))
  // In ABX a set always takes B's place.
  const favourites = (paired.value && at === 0 ? [] : views.test.favourites).map((name, index) => ({
    label: `★ ${name}`,
    run: () => send('addTestFavourite', { index }),
  }))
  return [...favourites, ...choices]
}

function rename(at: number, condition: Condition, { target }: Event): void {
  const input = target as HTMLInputElement
  input.value = input.value.trim() || condition.name
  put(at, { ...condition, name: input.value })
}

function makeReference(condition: Condition): void {
  emit('edit', { conditions: [condition, ...conditions.value.filter((each) => each !== condition)] })
}
</script>

<template>
  <section class="test-part" aria-label="Conditions">
    <div class="panel-head">
      <h3 class="heading">Conditions</h3>
      <button class="button quiet" v-bind="explain('SOFA')" :disabled="full" @click="send('addTestSofa')">
        <AppIcon name="folder" />{{ paired ? 'SOFA file as B…' : 'Add SOFA files…' }}
      </button>
      <ActionMenu v-if="!paired" :items="offers(conditions.length)">
        <button class="button quiet" :disabled="full"><AppIcon name="plus" />Add condition</button>
      </ActionMenu>
    </div>
    <ul class="rows">
      <li v-for="(condition, at) in conditions" :key="at">
        <input
          class="text name"
          maxlength="120"
          spellcheck="false"
          :aria-label="`Name of condition ${at + 1}`"
          :value="condition.name"
          @change="rename(at, condition, $event)"
        />
        <span class="detail small">
          <template v-for="(part, index) in labels[at]" :key="index">
            <span class="part">{{ part }}{{ index < labels[at].length - 1 ? '&nbsp;·' : '' }}</span
            >{{ ' ' }}
          </template>
        </span>
        <ActionMenu v-if="paired" :items="offers(at)">
          <button class="button quiet">Change {{ 'AB'[at] }}<AppIcon name="down" /></button>
        </ActionMenu>
        <template v-else>
          <span v-if="at === 0" class="small reference" title="The others are compared with it"
            >Reference</span
          >
          <button
            v-else
            class="button quiet small promote"
            :aria-label="`Make reference: ${condition.name}`"
            @click="makeReference(condition)"
          >
            Make reference
          </button>
          <IconButton
            icon="close"
            :label="`Remove ${condition.name}`"
            :disabled="conditions.length === 1"
            @click="put(at)"
          />
        </template>
      </li>
    </ul>
    <label v-if="hasSets(protocol) || protocol.equalised" class="equalise">
      <ToggleSwitch
        label="Equalise alike"
        :value="protocol.equalised"
        @change="emit('edit', { equalised: $event })"
      />
      Equalise alike
      <span class="dim small">{{
        protocol.equalised
          ? 'Every condition ends in Diffuse field and Bass, so that tone does not name it.'
          : 'Each set keeps its own tone, which can give it away.'
      }}</span>
    </label>
    <p v-if="unplayed" class="dim small remark">{{ unplayed }}</p>
    <p v-if="twins" class="note" role="status">{{ twins }}</p>
  </section>
</template>

<style scoped>
.note,
.remark,
.equalise {
  margin: 6px 12px 2px;
}
.equalise {
  display: flex;
  align-items: center;
  gap: 8px;
}
.test-part .rows > li {
  height: auto;
  min-height: 28px;
  padding-block: 4px;
}
.detail {
  min-width: 0;
  overflow-wrap: anywhere;
}
/* A line breaks between the parts, and within one only if it is too long for a line. */
.part {
  display: inline-block;
}
.rows .button {
  flex: none;
}
/* One width, so that no label wraps anew under the pointer. */
.reference,
.promote {
  flex: none;
  justify-content: center;
  width: 96px;
  text-align: center;
}
li:not(:hover, :focus-within) .promote {
  opacity: 0;
}
</style>

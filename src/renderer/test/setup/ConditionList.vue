<script setup lang="ts">
import { computed } from 'vue'
import { stackOf, type Condition, type Protocol } from '../../../shared/listening/protocol'
import { CONDITION_CHOICES, roomConditions } from '../../../shared/listening/protocols/choices'
import ActionMenu from '../../controls/ActionMenu.vue'
import AppIcon from '../../controls/AppIcon.vue'
import IconButton from '../../controls/IconButton.vue'
import type { MenuItem } from '../../controls/option'
import { explain } from '../../controls/glossary'
import { send } from '../../stores/send'
import { useViews } from '../../stores/views'
import { acousticsOf } from '../../../shared/render/room/settings'
import { describeCondition } from './descriptions'

const MOST_CONDITIONS = 16

const props = defineProps<{ protocol: Protocol }>()
const emit = defineEmits<{ edit: [change: Partial<Protocol>] }>()

const conditions = computed(() => props.protocol.conditions)
/** ABX has exactly two, so they are replaced and never added. */
const paired = computed(() => props.protocol.answer.kind === 'abx')
const full = computed(() => conditions.value.length >= MOST_CONDITIONS)
const views = useViews()
/** A warning and no refusal: two equal conditions are a fair way to check a listener. */
const twins = computed(() => {
  const sounds = conditions.value.map((each) => {
    const stack = stackOf(each, views.document.project.stack, props.protocol).filter(({ enabled }) => enabled)
    return JSON.stringify([each.source, each.renderer, stack])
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
  return [...CONDITION_CHOICES, ...inRoom].map((choice) => ({
    label: choice.name,
    disabled: conditions.value.some(({ name }) => name === choice.name),
    run: () => put(at, choice),
  }))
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
        <span class="detail ellipsis" :title="describeCondition(condition)">{{
          describeCondition(condition)
        }}</span>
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
    <p v-if="twins" class="note" role="status">{{ twins }}</p>
  </section>
</template>

<style scoped>
.note {
  margin: 6px 12px 2px;
}
.reference {
  padding: 0 7px;
}
li:not(:hover, :focus-within) .promote {
  position: absolute;
  opacity: 0;
  pointer-events: none;
}
li {
  position: relative;
}
</style>

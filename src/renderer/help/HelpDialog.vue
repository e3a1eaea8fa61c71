<script setup lang="ts">
import { DialogClose, DialogContent, DialogOverlay, DialogPortal, DialogRoot, DialogTitle } from 'reka-ui'
import { nextTick, shallowRef, useTemplateRef, watch } from 'vue'
import { GLOSSARY } from '../controls/glossary'
import KeyList from './KeyList.vue'
import { CONTENTS, GUIDE, htmlOf } from './pages'

interface Place {
  readonly page: string
  readonly anchor?: string
  readonly scrollPx?: number
}

const props = defineProps<{ topic: 'guide' | 'keys' | 'terms' }>()
const emit = defineEmits<{ close: [] }>()

const article = useTemplateRef('article')
const shown = shallowRef<{ page: string; html: string | null } | null>(null)
const trail = shallowRef<readonly Place[]>([])
let wanted: Place | undefined

async function show(place: Place): Promise<void> {
  wanted = place
  const html = await htmlOf(place.page)
  if (wanted !== place) return
  shown.value = { page: place.page, html }
  await nextTick()
  const element = article.value
  if (!element) return
  element.focus()
  // A picture that loads later would push the heading away.
  await Promise.allSettled([...element.querySelectorAll('img')].map((image) => image.decode()))
  const heading = place.anchor && element.querySelector(`[data-anchor="${CSS.escape(place.anchor)}"]`)
  if (heading) heading.scrollIntoView()
  else element.scrollTop = place.scrollPx ?? 0
}

function go(place: Place): void {
  if (shown.value)
    trail.value = [...trail.value, { page: shown.value.page, scrollPx: article.value?.scrollTop }]
  void show(place)
}

function back(): void {
  const place = trail.value.at(-1)
  trail.value = trail.value.slice(0, -1)
  if (place) void show(place)
}

function followLink(event: MouseEvent): void {
  const address = (event.target as Element).closest('a')?.getAttribute('href')
  if (!address?.startsWith('#')) return
  event.preventDefault()
  const [, page, anchor] = address.split('#')
  go({ page, anchor })
}

watch(
  () => props.topic,
  (topic) => go({ page: topic === 'guide' ? GUIDE : topic }),
  { immediate: true },
)
</script>

<template>
  <DialogRoot open @update:open="emit('close')">
    <DialogPortal>
      <DialogOverlay class="file-dialog-shade" />
      <DialogContent class="popup help" :aria-describedby="undefined">
        <div class="row bar">
          <DialogTitle class="heading grow">Help</DialogTitle>
          <button class="button" :disabled="trail.length === 0" @click="back">Back</button>
          <DialogClose class="button">Close</DialogClose>
        </div>
        <nav aria-label="Pages">
          <button
            v-for="{ page, title } in CONTENTS"
            :key="page"
            :aria-current="page === shown?.page ? 'page' : undefined"
            @click="go({ page })"
          >
            {{ title }}
          </button>
        </nav>
        <article ref="article" tabindex="0" @click="followLink">
          <KeyList v-if="shown?.page === 'keys'" />
          <template v-else-if="shown?.page === 'terms'">
            <h1>Terms</h1>
            <table>
              <tbody>
                <tr v-for="{ name, meaning } in GLOSSARY" :key="name">
                  <th scope="row">{{ name }}</th>
                  <td>{{ meaning }}</td>
                </tr>
              </tbody>
            </table>
          </template>
          <!-- eslint-disable-next-line vue/no-v-html -- The build made it from Auricle's own pages. -->
          <div v-else v-html="shown?.html" />
        </article>
      </DialogContent>
    </DialogPortal>
  </DialogRoot>
</template>

<style>
/* The dialog is moved to the body and the pages are HTML, so scoped styles reach neither. */
.popup.help {
  position: fixed;
  inset: 4vh max(24px, 50% - 520px);
  display: grid;
  grid-template: auto minmax(0, 1fr) / 150px minmax(0, 1fr);
  padding: 0;
  background: var(--panel);

  .bar {
    grid-column: 1 / -1;
    padding: 8px 12px 8px 16px;
    border-bottom: 1px solid var(--border);
  }
  nav {
    display: grid;
    align-content: start;
    padding: 8px;
    overflow-y: auto;
    border-right: 1px solid var(--border);
  }
  nav button {
    padding: 5px 8px;
    border-radius: var(--radius);
    text-align: left;
  }
  nav button:is(:hover, [aria-current]) {
    background: var(--hover);
  }
}
.help article {
  padding: 8px 28px 28px;
  overflow-y: auto;
  outline: none;
  font-size: 13px;
  line-height: 1.55;
  user-select: text;

  :is(h1, h2, h3, h4) {
    margin: 1.3em 0 0.4em;
    font-weight: 600;
    scroll-margin: 12px;
  }
  h1 {
    margin-top: 0.5em;
    font-size: 22px;
  }
  h2 {
    font-size: 16px;
  }
  :where(p, ul, ol, table, pre) {
    margin: 0 0 0.9em;
  }
  :is(ul, ol) {
    padding-left: 1.8em;
    list-style: revert;
  }
  a {
    color: var(--accent);
  }
  img {
    max-width: 100%;
    border-radius: var(--radius);
  }
  table {
    width: 100%;
    border-collapse: collapse;
  }
  :is(th, td) {
    padding: 3px 12px 3px 0;
    border-bottom: 1px solid var(--border);
    text-align: left;
    vertical-align: baseline;
  }
  :is(th, strong) {
    font-weight: 600;
  }
  :is(pre, kbd, :not(pre) > code) {
    padding: 1px 5px;
    border-radius: 4px;
    background: var(--hover);
    font-size: 12px;
  }
  pre {
    padding: 8px 12px;
    white-space: pre-wrap;
  }
  kbd {
    font-family: inherit;
  }
}
</style>

// The classic pages here are written from descriptions of that markup: no real one was at hand.
import { expect, test } from 'vitest';
import { activityTime, postTime } from '../../src/sources/jeuxvideo/dates.ts';
import { readForumPage } from '../../src/sources/jeuxvideo/page.ts';
import { payloadPage } from '../support/fake-jeuxvideo.js';

const TOPIC = 'https://www.jeuxvideo.com/forums/42-51-69373406-1-0-1-0-le-pain.htm';
const LIST = 'https://www.jeuxvideo.com/forums/0-51-0-1-0-1-0-blabla-18-25-ans.htm';
const read = (url, text) => readForumPage({ url, text, fetchedAt: Date.parse('2022-04-10T20:00:00Z') });
const iso = (time) => new Date(time).toISOString();

const classicPost = (id, author, date, body, extra = '') => `
  <div class="bloc-message-forum mx-2 mx-lg-0 ${extra}" data-id="${id}">
    <span class="JvCare bloc-pseudo-msg text-user">
      ${author}
    </span>
    <div class="bloc-date-msg"><span>${date}</span></div>
    <div class="bloc-contenu">${body}</div>
  </div>`;

test('a classic topic page gives its posts without quotes, signatures or deleted posts', () => {
  const page = read(TOPIC, `<title>Le pain sur le forum Blabla 18-25 ans - 09-04-2022 23:59:58 - jeuxvideo.com</title>
    <span id="bloc-title-forum">Le pain &amp; moi</span>
    <div class="bloc-liste-num-page"><span class="page-active">1</span><a class="lien-jv" href="/forums/42-51-69373406-2-0-1-0-le-pain.htm">2</a></div>
    <div class="conteneur-messages-pagi">
    ${classicPost(8, 'Khey_1', '09 avril 2022 à 23:59:58', '<div class="txt-msg  text-enrichi-forum"><p>Ligne 1<br>Ligne 2 <img data-code=":hap:" src="/smileys_img/18.gif"></p></div><div class="signature-msg"><p>Ma signature</p></div>')}
    ${classicPost(16, 'Parti', '10 avril 2022 à 00:00:30', '<div class="txt-msg">Effacé</div>', 'msg-supprime')}
    ${classicPost(24, '[Khey]-2', '10&nbsp;avril&nbsp;2022 à 00:01:02', `<div class="txt-msg  text-enrichi-forum"><p>Avant</p><blockquote class="blockquote-jv"><blockquote class="blockquote-jv">Lointain</blockquote>Cité</blockquote><p>Après</p></div>
      <div class="info-edition-msg">Message édité le 10 avril 2022 à 00:05:00 par [Khey]-2</div>`)}
    </div>`);
  expect(page).toMatchObject({ pageCount: 2, topic: { id: '69373406', title: 'Le pain & moi' }, forums: [{ id: '51', name: 'Blabla 18-25 ans' }] });
  expect(page.posts.map(({ id, author, time, text, opening }) => [id, author, iso(time), text, opening])).toEqual([
    ['8', 'Khey_1', '2022-04-09T21:59:58.000Z', 'Ligne 1\nLigne 2 :hap:', true],
    ['24', '[Khey]-2', '2022-04-09T22:01:02.000Z', 'Avant\nAprès', false],
  ]);
  expect(iso(page.posts[1].editedAt)).toBe('2022-04-09T22:05:00.000Z');
  expect(page.posts[1].html).toContain('Lointain');
});

test('a classic list gives its rows, and tells the pinned ones', () => {
  const row = (id, icon, count, date) => `<li data-id="${id}">${icon}<a class="lien-jv topic-title" href="/forums/42-51-${id}-1-0-1-0-x.htm" title="Titre entier ${id}">Titre…</a>
    <span class="topic-author"> auteur${id} </span><span class="topic-count"> ${count} </span><span class="topic-date"> ${date} </span></li>`;
  const { rows } = read(LIST, `<ul class="topic-list"><li class="topic-head">Sujet</li>
    ${row(1, '<i class="topic-img topic-pin-off"></i>', 0, '03/01/2022')}<li class="dfp__atf" data-id="ad"></li>
    ${row(2, '<img class="topic-img" src="/img/forums/topic-marque-on.png">', 19, '03/01/2022')}
    ${row(3, '<i class="topic-img topic-folder2"></i>', 40, '21:58:01')}</ul>`);
  expect(rows.map(({ topic, lastPage }) => [topic.title, topic.author, topic.pinned, lastPage])).toEqual([
    ['Titre entier 1', 'auteur1', true, 1],
    ['Titre entier 2', 'auteur2', true, 1],
    ['Titre entier 3', 'auteur3', false, 3],
  ]);
  expect(iso(rows[2].topic.activeAt)).toBe('2022-04-10T19:58:01.000Z');
});

test('a payload may be plain base64, and an account may be deleted', () => {
  const payload = { topicId: 69373406, listMessage: [{ id: 8, renderedText: '<p>Salut</p>', publishedDate: '02 août 2026 à 22:25:06', publishedAuthorName: null }] };
  const plain = `<script>window.jvc.forumsAppPayload="${Buffer.from(JSON.stringify(payload)).toString('base64')}"</script>`;
  for (const html of [plain, payloadPage(payload)]) expect(read(TOPIC, html).posts).toMatchObject([{ author: 'Pseudo supprimé', text: 'Salut', time: Date.parse('2026-08-02T20:25:06Z') }]);
});

test('dates are read in Paris, winter and summer', () => {
  expect(['1er février 2026 à 00:30:00', '25 décembre 2025 à 12:00:00', '14 juillet 2026 à 12:00:00'].map((text) => iso(postTime(text)))).toEqual([
    '2026-01-31T23:30:00.000Z',
    '2025-12-25T11:00:00.000Z',
    '2026-07-14T10:00:00.000Z',
  ]);
});

test('in the hour that autumn repeats, the post above tells which time is meant', () => {
  const first = postTime('26 octobre 2025 à 02:50:00');
  expect([first, postTime('26 octobre 2025 à 02:10:00', first)].map(iso)).toEqual(['2025-10-26T00:50:00.000Z', '2025-10-26T01:10:00.000Z']);
});

test('a rounded or impossible date is an error, not a guess', () => {
  expect(() => postTime('12 min')).toThrow('"12 min" is not a date');
  expect(() => postTime('31 avril 2026 à 10:00:00')).toThrow('not a date');
  expect(() => activityTime('3 h', 0)).toThrow('not a date');
});

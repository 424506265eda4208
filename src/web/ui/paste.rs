//! The box for pasted and dropped files. Their text stays here; only the scenario that it gives goes to the link.

use std::sync::Arc;

use leptos::html::Textarea;
use leptos::prelude::*;
use web_sys::{DragEvent, FileList, HtmlInputElement, KeyboardEvent};

use crate::choice::Choice;
use crate::form::paste::{Prompt, answers_to, prompts};
use crate::form::rules;
use crate::import::{Answers, FIELD, Import, MAX_IMPORT_BYTES, import};
use crate::parameters::{InputError, Key, View, excerpt};
use crate::text::decode;
use crate::web::browser;
use crate::web::reactive::{effect, keyed, memo};
use crate::web::state::State;

/// The header's button, which gets the focus back when the box closes.
pub const OPENER: &str = "open-paste";

#[derive(Clone, Copy)]
pub struct PasteBox {
    pub is_open: RwSignal<bool>,
    typed: RwSignal<String>,
    /// The name and text of each.
    files: RwSignal<Vec<(String, String)>>,
    file_problem: RwSignal<String>,
    answers: RwSignal<Answers>,
}

impl PasteBox {
    /// A file may be dropped anywhere on the page.
    pub fn new() -> PasteBox {
        let paste = PasteBox {
            is_open: RwSignal::new(false),
            typed: RwSignal::default(),
            files: RwSignal::default(),
            file_problem: RwSignal::default(),
            answers: RwSignal::default(),
        };
        let has_files =
            |event: &DragEvent| event.data_transfer().is_some_and(|data| data.types().includes(&"Files".into(), 0));
        window_event_listener(leptos::ev::dragover, move |event| {
            if has_files(&event) {
                event.prevent_default();
            }
        });
        window_event_listener(leptos::ev::drop, move |event| {
            if has_files(&event) {
                event.prevent_default();
                paste.is_open.set(true);
                paste.take_files(event.data_transfer().and_then(|data| data.files()));
            }
        });
        paste
    }

    fn take_files(self, files: Option<FileList>) {
        self.file_problem.set(String::new());
        for file in files.iter().flat_map(|files| (0..files.length()).filter_map(|index| files.get(index))) {
            let name = excerpt(&file.name());
            // One byte more than is allowed shows that it is too long.
            browser::read_file(&file, MAX_IMPORT_BYTES + 1, move |bytes| {
                match bytes.map(|bytes| decode(&bytes, MAX_IMPORT_BYTES)) {
                    Some(Ok(text)) => self.files.update(|files| {
                        files.retain(|(other, _)| *other != name);
                        files.push((name.clone(), text));
                    }),
                    Some(Err(why)) => self.file_problem.set(format!("{name} was not read: {why}.")),
                    None => self.file_problem.set(format!("{name} could not be opened.")),
                }
            });
        }
    }

    /// Nothing while the box is empty.
    fn read(self, answers: &Answers) -> Option<Result<Import, InputError>> {
        let (typed, files) = (self.typed.read(), self.files.read());
        let texts = files.iter().map(|(_, text)| &**text).chain(Some(&**typed).filter(|text| !text.trim().is_empty()));
        let texts: Vec<&str> = texts.collect();
        (!texts.is_empty()).then(|| import(&texts, answers))
    }

    fn clear(self) {
        self.typed.set(String::new());
        self.files.set(Vec::new());
        self.file_problem.set(String::new());
        self.answers.set(Answers::default());
    }

    fn close(self) {
        self.is_open.set(false);
        browser::element(OPENER).inspect(|opener| drop(opener.focus()));
    }
}

pub fn paste_box(state: State, paste: PasteBox) -> AnyView {
    let asked = memo(move |_| {
        paste.read(&Answers::default()).and_then(Result::ok).map_or(Vec::new(), |found| prompts(&found.questions))
    });
    let outcome =
        memo(move |_| paste.read(&answers_to(&asked.get(), &paste.answers.get())).map(|found| found.map(Arc::new)));
    // While an answer is half typed, the account of the last good one stays.
    let account = memo(move |last: Option<&Option<Arc<Import>>>| {
        outcome.get()?.ok().or_else(|| last?.clone().filter(|_| !asked.get().is_empty()))
    });
    let problem = move || match outcome.get() {
        Some(Err(error)) if error.field() == FIELD => error.cause.to_string(),
        Some(Err(error)) => error.to_string(),
        _ => paste.file_problem.get(),
    };
    let open_in = move |label: &'static str, class: &'static str, view: View| {
        let apply = move |_| {
            let Some(Ok(found)) = outcome.get_untracked() else { return };
            state.change(None, |link| {
                rules::replace_scenario(&mut link.settings, &found.scenario);
                rules::edit(&mut link.settings, Key::View, view.word());
            });
            paste.close();
        };
        view! { <button class=class disabled=move || !matches!(outcome.get(), Some(Ok(_))) on:click=apply>{label}</button> }
    };
    let list = move |title: &'static str, pick: fn(&Import) -> &Vec<String>| {
        move || {
            let sentences =
                account.get().map(|found| pick(&found).clone()).filter(|sentences| !sentences.is_empty())?;
            Some(
                view! { <h3>{title}</h3><ul>{sentences.into_iter().map(|sentence| view! { <li>{sentence}</li> }).collect_view()}</ul> },
            )
        }
    };
    let text = NodeRef::<Textarea>::new();
    effect(move || text.get().into_iter().for_each(|text| drop(text.focus())));
    let choose = move |event| {
        let input = event_target::<HtmlInputElement>(&event);
        paste.take_files(input.files());
        input.set_value("");
    };
    let names = move || paste.files.read().iter().map(|(name, _)| &**name).collect::<Vec<_>>().join(", ");
    view! {
        <section class="paste" aria-labelledby="paste-title" on:keydown=move |event: KeyboardEvent| if event.key() == "Escape" { paste.close() }>
            <div>
                <h2 id="paste-title">"Paste a config"</h2>
                <p class="help">
                    "OpenWrt's /etc/config/wireless or uci show, hostapd.conf, iw's station dump, link or phy, or a table of stations; alone or together. It stays in your browser, and no key, SSID or MAC address goes into the link."
                </p>
                <textarea node_ref=text aria-label="Config or table" rows="7" spellcheck="false" placeholder="Paste here, or drop files" prop:value=paste.typed on:input=move |event| paste.typed.set(event_target_value(&event))></textarea>
                <div class="buttons">
                    <label class="choose">"Choose files" <input class="unseen" type="file" multiple on:change=choose /></label>
                    <button on:click=move |_| paste.clear()>"Clear"</button>
                    <span class="help">{names}</span>
                </div>
                <h3 hidden=move || asked.read().is_empty()>"What the files do not say"</h3>
                <div class="prompts">{keyed(move || asked.get(), |prompt| prompt.label.clone(), move |prompt| ask(paste, prompt))}</div>
                <p class="help error" role="alert">{problem}</p>
                <div class="buttons">
                    {open_in("Show its figures", "primary", View::Stations)}
                    {open_in("Get advice", "", View::Advice)}
                    <button on:click=move |_| paste.close()>"Close"</button>
                </div>
            </div>
            <div class="account" tabindex="0" role="group" aria-label="What was made of it" hidden=move || account.read().is_none()>
                {list("Read", |found| &found.read)} {list("Assumed", |found| &found.assumed)} {list("Ignored", |found| &found.ignored)}
            </div>
        </section>
    }
    .into_any()
}

fn ask(paste: PasteBox, prompt: Prompt) -> AnyView {
    let (Prompt { label, hint, choices, .. }, prompt) = (prompt.clone(), StoredValue::new(prompt));
    let answer = move || prompt.get_value().answer_in(&paste.answers.read());
    let record =
        move |event| paste.answers.update(|answers| prompt.get_value().record(answers, &event_target_value(&event)));
    let option = move |&(word, label): &(&'static str, &'static str)| view! { <option value=word prop:selected=move || answer() == word>{label}</option> };
    let control = match choices {
        [] => view! { <input type="text" autocomplete="off" autocapitalize="none" placeholder=hint prop:value=answer on:input=record /> }.into_any(),
        _ => view! { <select on:change=record>{[("", "Not known")].iter().chain(choices).map(option).collect_view()}</select> }.into_any(),
    };
    view! { <label>{label} {control}</label> }.into_any()
}

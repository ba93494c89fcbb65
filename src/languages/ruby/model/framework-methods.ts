// The methods that Ruby and Rails supply. One of them still answers when an app's override is removed.
// The lists are what reflection gives on Rails 6.1, less its settings, plus later additions.
import { lazy } from '../../../graph/collections.js';

const namesIn = (list: string) => lazy(() => new Set(list.split(/\s+/)));

const OBJECT = namesIn(
  `! != <=> == === =~ abort acts_like? alias_attribute alias_method allocate ancestors anonymous? as_json at_exit attr
  attr_accessor attr_reader attr_writer autoload autoload? binding blank? block_given? caller caller_locations catch
  class class_attribute class_eval class_exec class_variable_defined? class_variable_get class_variable_set
  class_variables clone concern concerning const_defined? const_get const_missing const_set const_source_location
  constants deep_dup define_method define_singleton_method delegate delegate_missing_to deprecate deprecate_constant
  descendants display dup duplicable? enable_warnings enum_for eql? equal? eval exec exit exit! extend extended fail
  fork format freeze frozen? gets global_variables guess_for_anonymous hash html_safe? in? include include? included
  included_modules inherited initialize initialize_clone initialize_copy initialize_dup inspect instance_eval
  instance_exec instance_method instance_methods instance_of? instance_variable_defined? instance_variable_get
  instance_variable_names instance_variable_set instance_variables is_a? iterator? itself json_creatable? kind_of?
  lambda load load_dependency local_variables loop method method_defined? method_missing method_visibility methods
  module_eval module_exec module_parent module_parent_name module_parents name new nil? object_id open p pp prepend
  prepended presence presence_in present? print printf private_class_method private_constant private_instance_methods
  private_method_defined? private_methods proc protected_instance_methods protected_method_defined? protected_methods
  public_class_method public_constant public_instance_method public_instance_methods public_method
  public_method_defined? public_methods public_send putc puts raise rake_extension rand readline readlines
  redefine_method redefine_singleton_method remove_class_variable remove_instance_variable remove_method
  remove_possible_method remove_possible_singleton_method require require_dependency require_or_load require_relative
  respond_to? respond_to_missing? select send set_trace_func silence_redefinition_of_method silence_warnings
  singleton_method singleton_method_added singleton_method_removed singleton_method_undefined singleton_methods sleep
  spawn sprintf srand subclasses superclass suppress syscall system tap test then throw to_enum to_json to_param
  to_query to_s trace_var trap try try! undef_method untrace_var warn with with_options with_warnings yield_self`,
);

/** Strings, collections, numbers, times and errors. */
const CORE = namesIn(
  `abs abs2 absolute? acts_like_date? acts_like_string? acts_like_time? add add? advance after? ago ajd all? all_day
  all_month all_quarter all_week all_year allbits? amjd angle any? anybits? append arg ascend ascii_only? asctime
  assert_valid_keys assoc at at_beginning_of_day at_beginning_of_hour at_beginning_of_minute at_beginning_of_month
  at_beginning_of_quarter at_beginning_of_week at_beginning_of_year at_end_of_day at_end_of_hour at_end_of_minute
  at_end_of_month at_end_of_quarter at_end_of_week at_end_of_year at_midday at_middle_of_day at_midnight at_noon atime
  b backtrace backtrace_locations basename before? beginning_of_day beginning_of_hour beginning_of_minute
  beginning_of_month beginning_of_quarter beginning_of_week beginning_of_year between? binread binwrite birthtime
  bit_length blame_file! blamed_files blockdev? bsearch bsearch_index byte bytes bytesize byteslice camelcase camelize
  capitalize capitalize! casecmp casecmp? cause ceil center chain change chardev? chars children chmod chomp chomp!
  chop chop! chown chr chunk chunk_while clamp classify cleanpath clear codepoints coerce collect collect!
  collect_concat combination compact compact! compact_blank compact_blank! compare_by_identity compare_with_coercion
  compare_without_coercion concat conj conjugate constantize copy_blame! count crypt ctime cwday cweek cwyear cycle
  dasherize day day_fraction days days_ago days_since days_to_week_start deconstantize deconstruct deconstruct_keys
  deep_merge deep_merge! deep_stringify_keys deep_stringify_keys! deep_symbolize_keys deep_symbolize_keys!
  deep_transform_keys deep_transform_keys! deep_transform_values! default default_inspect default_proc delete delete!
  delete? delete_at delete_if delete_prefix delete_prefix! delete_suffix delete_suffix! demodulize denominator descend
  describe_blame detect difference dig digits directory? dirname disjoint? div divide divmod downcase downcase! downto
  drop drop_while dst? dump each each_byte each_char each_child each_codepoint each_cons each_entry each_filename
  each_grapheme_cluster each_index each_key each_line each_pair each_slice each_with_index each_with_object empty?
  encode encode! encoding end_of_day end_of_hour end_of_minute end_of_month end_of_quarter end_of_week end_of_year
  end_with? ends_with? england entries eql_with_coercion eql_without_coercion even? exabyte exabytes except except!
  exception exclude? excluding executable? executable_real? exist? expand_path ext extname extract! extract_options!
  extractable_options? fdiv fetch fifth file? fill filter filter! filter_map find find_all find_index finite? first
  flat_map flatten flatten! flatten_merge floor fnmatch fnmatch? force_encoding foreign_key formatted_offset fortnight
  fortnights forty_two fourth friday? from ftype full_message future? gcd gcdlcm getbyte getgm getlocal getutc
  gigabyte gigabytes glob gmt? gmt_offset gmtime gmtoff grapheme_clusters gregorian gregorian? grep grep_v group_by
  grpowned? gsub gsub! has_key? has_value? hex hour hours html_safe httpdate humanize i id2name imag imaginary in
  in_groups in_groups_of in_milliseconds in_time_zone including indent indent! index index_by index_with infinite?
  inject inquiry insert integer? intern intersect? intersection invert is_utf8? isdst iso8601 italy jd jisx0301 join
  julian julian? keep_if key key? keys kilobyte kilobytes last last_month last_quarter last_week last_weekday
  last_year lazy lchmod lchown lcm ld leap? length lines ljust localtime lstat lstrip lstrip! magnitude make_link
  make_symlink many? map map! marshal_dump marshal_load match match? max max_by mb_chars mday megabyte megabytes
  member? members merge merge! message midday middle_of_day midnight min min_by minmax minmax_by minus_with_coercion
  minus_with_duration minus_without_coercion minus_without_duration minute minutes mjd mkdir mkpath modulo mon monday
  monday? month months months_ago months_since mountpoint? mtime multiple_of? negative?
  nested_under_indifferent_access new_start next next! next_day next_month next_occurring next_quarter next_week
  next_weekday next_year nobits? none? nonzero? noon nsec numerator oct odd? on_weekday? on_weekend? one? opendir ord
  ordinal ordinalize owned? pack parameterize parent partition past? pathmap pathmap_explode pathmap_partial
  pathmap_replace permutation petabyte petabytes phase pick pipe? pluck pluralize plus_with_duration
  plus_without_duration polar pop positive? pow pred preserve_timezone pretty_print pretty_print_cycle prev_day
  prev_month prev_occurring prev_quarter prev_week prev_weekday prev_year product proper_subset? proper_superset? push
  quo rassoc rationalize read readable? readable_inspect readable_real? readlink real real? realdirpath realpath rect
  rectangular reduce rehash reject reject! relative? relative_path_from remainder remove remove! rename
  repeated_combination repeated_permutation replace reset reverse reverse! reverse_each reverse_merge reverse_merge!
  reverse_update rfc2822 rfc3339 rfc822 rindex rjust rmdir rmtree root? rotate rotate! round rpartition rstrip rstrip!
  safe_constantize sample saturday? scan scrub scrub! sec sec_fraction second second_to_last seconds
  seconds_since_midnight seconds_until_end_of_day select! set_backtrace setbyte setgid? setuid? shellescape shelljoin
  shellsplit shift shuffle shuffle! since singularize size size? slice slice! slice_after slice_before slice_when
  socket? sort sort! sort_by sort_by! split squeeze squeeze! squish squish! start start_with? starts_with? stat step
  sticky? store strftime stringify_keys stringify_keys! strip strip! strip_heredoc sub sub! sub_ext subsec subset?
  subtract succ succ! sum sunday sunday? superset? swapcase swapcase! symbolize_keys symbolize_keys! symlink? sysopen
  tableize take take_while tally terabyte terabytes third third_to_last thursday? times titlecase titleize to to_a
  to_ary to_blob to_bn to_c to_d to_date to_datetime to_default_s to_f to_formatted_s to_h to_hash to_i to_int
  to_json_raw to_json_raw_object to_options to_options! to_path to_proc to_r to_sentence to_set to_str to_sym to_time
  to_xml today? tomorrow tomorrow? tr tr! tr_s tr_s! transform_keys transform_keys! transform_values! transpose
  truncate truncate_bytes truncate_words tuesday? tv_nsec tv_sec tv_usec underscore undump unicode_normalize
  unicode_normalize! unicode_normalized? union uniq uniq! unlink unpack unpack1 unshift upcase upcase! upcase_first
  update upto usec utc utc? utc_offset utc_to_local_returns_utc_offset_times utime valid_encoding? value? values
  values_at wday wednesday? week weeks weeks_ago weeks_since with_defaults with_defaults! with_indifferent_access
  without world_readable? world_writable? writable? writable_real? write xmlschema yday year years years_ago
  years_since yesterday yesterday? zero? zip zone`,
);

/** Records, models and relations. */
const MODEL = namesIn(
  `accessed_fields aggregate_reflections all_timestamp_attributes_in_model assign_attributes association
  association_cached? async_count attachment_changes attachment_reflections attribute attribute_aliases
  attribute_before_last_save attribute_change_to_be_saved attribute_changed? attribute_changed_in_place?
  attribute_for_inspect attribute_in_database attribute_method? attribute_method_matchers attribute_missing
  attribute_names attribute_present? attribute_previously_changed? attribute_previously_was attribute_was attributes
  attributes_before_type_cast attributes_in_database becomes becomes! cache_key cache_key_with_version
  cache_timestamp_format cache_version cache_versioning changed changed? changed_attribute_names_to_save
  changed_attributes changed_for_autosave? changes changes_applied changes_to_save clear_attribute_changes
  clear_changes_information collection_cache_versioning column_for_attribute committed! created_at
  current_time_from_proper_timezone decrement decrement! default_scope_override default_scopes default_timezone
  defined_enums delete destroy destroy! destroy_association_async_job destroyed? destroyed_by_association encode_with
  error_on_ignored_order errors find_by_token_for find_sole_by from_json generate_token_for has_attribute?
  has_changes_to_save? has_many_attached has_one_attached has_rich_text id id? id_before_type_cast id_for_database
  id_in_database id_was in_order_of include_root_in_json increment increment! index_nested_attribute_errors init_with
  init_with_attributes inspection_filter invalid? invert_where lock! lock_optimistically locking_enabled? logger
  mark_for_destruction marked_for_destruction? model_name nested_attributes_options new_record? normalize_value_for
  page partial_writes per persisted? pluralize_table_names populate_with_current_scope_attributes pretty_print
  previous_changes previously_new_record? primary_key_prefix_type query_attribute raise_int_wider_than_64bit
  read_attribute read_attribute_before_type_cast read_attribute_for_serialization read_attribute_for_validation
  readonly! readonly? record_timestamps reflect_on_all_attachments reflect_on_attachment reload
  respond_to_without_attributes? restore_attributes rolledback! save save! saved_change_to_attribute saved_changes
  serializable_hash signed_id signed_id_verifier_secret slice sole store_full_class_name strict_loading
  strict_loading! table_name_prefix table_name_suffix time_zone_aware_attributes
  timestamp_attributes_for_create_in_model timestamp_attributes_for_update_in_model to_ary to_gid to_gid_param
  to_global_id to_key to_model to_partial_path to_sgid to_sgid_param to_signed_global_id toggle toggle! touch
  touch_later transaction type_for_attribute update update! update_attribute update_column update_columns updated_at
  valid? validate validate! validation_context values_at will_save_change_to_attribute? with_deleted with_lock
  with_transaction_returning_status write_attribute`,
);

/** What a model's class or a query has, and a record has not. */
const QUERY = namesIn(
  `accepts_nested_attributes_for alias_tracker all all? allow_unsafe_raw_sql and and! annotate annotate! any? arel
  arel_attribute arel_table attr_readonly attribute_alias attribute_method_affix attribute_method_prefix
  attribute_method_suffix attributes_builder average belongs_to belongs_to_required_by_default benchmark
  bind_attribute build build_subquery cache cached_find_by_statement calculate chain chunk chunk_while
  clear_active_connections! clear_all_connections! clear_cache! clear_query_caches_for_current_thread
  clear_reflections_cache clear_reloadable_connections! clear_validators! collect collect_concat
  collecting_queries_for_explain collection_cache_key column_defaults column_names columns columns_hash
  combine_signed_id_purposes compact compact_blank composed_of compute_type configurations connected? connected_to
  connected_to_many connected_to_stack connecting_to connection connects_to construct_join_dependency content_columns
  count count_by_sql create create! create_or_find_by create_or_find_by! create_with create_with!
  current_preventing_writes current_scope cycle dangerous_attribute_method? dangerous_class_method? decrement_counter
  default_extensions default_scope default_scoped define_attribute define_attribute_method define_attribute_methods
  delegated_type delete_all delete_by descends_from_active_record? destroy_all destroy_by detect direct_descendants
  disallow_raw_sql! distinct distinct! drop drop_while each each_cons each_entry each_slice each_with_index
  each_with_object eager_load eager_load! eager_loading? empty? empty_scope? entries enum establish_connection except
  exclude? excluding exec_explain exists? explain extending extending! extensions extract_associated fifth fifth!
  filter filter_attributes filter_map find find_all find_by find_by! find_by_sql find_each find_in_batches find_index
  find_or_create_by find_or_create_by! find_or_initialize_by find_signed find_signed! finder_needs_type_condition?
  first first! first_or_create first_or_create! first_or_initialize flat_map flush_idle_connections! forty_two
  forty_two! fourth fourth! from from! full_table_name_prefix full_table_name_suffix generate_relation_method
  generate_unique_secure_token generated_association_methods get_primary_key grep grep_v group group! group_by
  has_and_belongs_to_many has_limit_or_offset? has_many has_many_inversing has_one has_secure_password
  has_secure_token having having! human_attribute_name i18n_scope ids ignored_columns immutable_strings_by_default
  implicit_order_column in_batches in_groups in_groups_of include_relation_methods includes includes! including
  increment_counter index index_by index_with inheritance_column initialize_find_by_cache initialize_generated_modules
  initialize_relation_delegate_cache inject insert insert! insert_all insert_all! instance_method_already_implemented?
  instantiate join joins joins! klass last last! lazy left_joins left_outer_joins left_outer_joins! length limit
  limit! load_records load_schema! loaded loaded? local_stored_attributes lock locked? locking_column lookup_ancestors
  maintain_test_schema many? map max max_by maximum member? merge merge! method_defined_within? min min_by minimum
  minmax minmax_by model no_touching none none! none? normalize_callback_params null_relation? offset offset! one?
  only optimizer_hints optimizer_hints! or or! order order! partition pick pluck polymorphic_class_for
  polymorphic_name predicate_builder prefetch_primary_key? preload preload! preload_associations primary_key queues
  quoted_primary_key quoted_table_name raise_record_not_found_exception! readonly readonly_attribute?
  readonly_attributes records reduce references references! reflect_on_aggregation reflect_on_all_aggregations
  reflect_on_all_associations reflect_on_all_autosave_associations reflect_on_association reflections reject
  remove_connection reorder reorder! reselect reselect! reset reset_column_information reset_counters
  reset_locking_column reset_primary_key reset_sequence_name reset_table_name retrieve_connection reverse reverse_each
  reverse_order reverse_order! rewhere rindex rotate sample sanitize_sql scope scope_attributes scope_for_association
  scope_for_create scoping second second! second_to_last second_to_last! sequence_name serialize shuffle
  signed_id_verifier size slice_after slice_before slice_when sort sort_by split sqlite3_connection sti_class_for
  sti_name store store_accessor stored_attributes sum symbol_column_to_string table table_exists? table_name take
  take! take_while tally third third! third_to_last third_to_last! to_a to_formatted_s to_h to_sentence to_set to_sql
  to_xml touch_all touch_attributes_with_time type_caster uncached undefine_attribute_methods uniq uniq! unscope
  unscope! unscoped update_all update_counters upsert upsert_all validates validates! validators validators_on values
  where where! where_values_hash while_preventing_writes without zip`,
);

/** Controllers, mailers and views. */
const REQUEST = namesIn(
  `action_cable_meta_tag action_has_layout? action_methods action_name alert allow_forgery_protection
  annotate_rendered_view_with_filenames any_templates? append_info_to_payload append_view_path asset_digest_path
  asset_host asset_integrity asset_path asset_resolver_strategies asset_url assets_dir assets_environment
  assets_manifest assets_precompile assets_prefix assign assign_controller assigns atom_feed attachments audio_path
  audio_tag audio_url authenticate_or_request_with_http_basic authenticate_or_request_with_http_digest
  authenticate_or_request_with_http_token authenticate_with_http_basic authenticate_with_http_digest
  authenticate_with_http_token auto_discovery_link_tag automatically_disable_submit_tag available_action? benchmark
  button_tag button_to cache cache_fragment_name cache_if cache_store cache_unless capture cdata_section check_box
  check_box_tag check_precompiled_asset class_names collection_check_boxes collection_radio_buttons collection_select
  color_field color_field_tag combined_fragment_cache_key compiled_method_container compute_asset_extname
  compute_asset_host compute_asset_path compute_integrity? concat config content_for content_tag content_type
  controller controller_name controller_path convert_to_model cookies csp_meta_tag csrf_meta_tag csrf_meta_tags
  current_cycle current_page? cycle date_field date_field_tag date_select datetime_field datetime_field_tag
  datetime_local_field datetime_local_field_tag datetime_select db_runtime debug debug_assets
  debug_missing_translation default_asset_host_protocol default_enforce_utf8 default_form_builder default_formats
  default_params default_protect_from_forgery default_render default_static_extension default_url_options
  deliver_later_queue_name delivery_job delivery_method delivery_methods details_for_lookup digest_assets
  digest_path_from_template dispatch distance_of_time_in_words distance_of_time_in_words_to_now dom_id
  edit_polymorphic_path edit_polymorphic_url email_address_with_name email_field email_field_tag
  embed_authenticity_token_in_remote_forms enable_fragment_cache_logging escape_javascript escape_once
  etag_with_template_digest etaggers etaggers? excerpt expire_fragment expires_in expires_now favicon_link_tag
  field_error_proc field_set_tag fields fields_for file_field file_field_tag file_settings flash font_path font_url
  forgery_protection_origin_check forgery_protection_strategy form_for form_tag form_with form_with_generates_ids
  form_with_generates_remote_forms formats fragment_cache_keys fragment_exist? fresh_when full_url_for
  grouped_collection_select grouped_options_for_select handle_exceptions handle_unverified_request handler_for_rescue
  head headers helpers helpers_path hidden_field hidden_field_tag highlight http_basic_authenticate_or_request_with
  http_cache_forever image_path image_submit_tag image_tag image_url in_rendering_context include_all_helpers
  instrument_fragment_cache javascript_cdata_section javascript_include_tag javascript_path javascript_tag
  javascript_url javascripts_dir l label label_tag link_to link_to_if link_to_unless link_to_unless_current locale
  localize location log_warning_on_csrf_failure logger logger? lookup_context lookup_debug_asset mail mail_to
  mailer_name main_app media_type message method_for_action middleware_stack month_field month_field_tag
  new_polymorphic_path new_polymorphic_url notice number_field number_field_tag number_to_currency number_to_human
  number_to_human_size number_to_percentage number_to_phone number_with_delimiter number_with_precision
  optimize_routes_generation? option_groups_from_collection_for_select options_for_select
  options_from_collection_for_select output_buffer params password_field password_field_tag path_to_asset
  path_to_audio path_to_font path_to_image path_to_javascript path_to_stylesheet path_to_video path_with_extname
  per_form_csrf_tokens perform_caching perform_deliveries performed? phone_field phone_field_tag phone_to pluralize
  polymorphic_path polymorphic_url precompiled_asset_checker prefix_partial_path_with_controller_namespace
  preload_link_tag preload_links_header prepend_view_path preview_interceptors preview_path process process_action
  provide public_compute_asset_path radio_button radio_button_tag raise_delivery_errors raise_on_missing_translations
  range_field range_field_tag raw read_fragment redirect_back redirect_to relative_url_root render render_to_body
  render_to_string rendered_format request request_debug_assets? request_forgery_protection_token
  request_http_basic_authentication request_http_digest_authentication request_http_token_authentication
  rescue_handlers reset_cycle reset_session resolve_asset resolve_asset_path resolve_assets_with respond_to response
  response_body response_code rich_text_area route_for safe_concat safe_join sanitize sanitize_css search_field
  search_field_tag secure_subresource_integrity_context? select_date select_datetime select_day select_hour
  select_minute select_month select_second select_tag select_time select_year send_action send_data send_file
  sendmail_settings session set_request! set_response! show_detailed_exceptions? show_previews simple_format sms_to
  smtp_settings stale? status streaming_completion_on_exception strip_links strip_tags stylesheet_link_tag
  stylesheet_path stylesheet_url stylesheets_dir submit_tag t tag telephone_field telephone_field_tag template_exists?
  test_settings text_area text_area_tag text_field text_field_tag time_ago_in_words time_field time_field_tag
  time_select time_tag time_zone_options_for_select time_zone_select to_a to_sentence token_list translate truncate
  turbo_frame_request? unknown_asset_fallback url_field url_field_tag url_for url_options url_to_asset url_to_audio
  url_to_font url_to_image url_to_javascript url_to_stylesheet url_to_video urlsafe_csrf_tokens using_sprockets4?
  utf8_enforcer_tag verify_authenticity_token video_path video_tag video_url view_assigns view_cache_dependencies
  view_context view_flow view_paths view_renderer view_runtime week_field week_field_tag with_output_buffer word_wrap
  wrap_delivery_behavior! write_fragment`,
);

const JOB = namesIn(
  `arguments default_priority default_queue_name deserialize direct_descendants discard_on enqueue enqueued_at
  exception_executions execute executions handler_for_rescue jid job_id locale log_arguments logger
  normalize_callback_params perform perform_async perform_at perform_bulk perform_in perform_inline perform_later
  perform_now perform_sync priority priority? provider_job_id queue_adapter queue_adapter_name queue_as queue_name
  queue_name_delimiter queue_name_from_part queue_name_prefix queue_with_priority rescue_from rescue_handlers
  retry_jitter retry_job retry_on return_false_on_aborted_enqueue scheduled_at serialize set timezone`,
);

/** The classes and modules outside the repository whose methods are known. */
const KNOWN: [name: RegExp, methods: () => Set<string>][] = [
  [/^(Object|BasicObject|Singleton|Forwardable|ActiveSupport::(Concern|Callbacks)|T::(Sig|Helpers))$/, OBJECT],
  [/^(Comparable|Enumerable|Struct|Data|Hash|Array|String|Exception|(Standard|Runtime|Argument)Error)$/, CORE],
  [/^(ActiveRecord::Base|ActiveModel::(Model|API|Attributes|Validations|Naming|Conversion|Dirty))$/, MODEL],
  [/^(ActionController::(Base|API)|ActionMailer::Base|ActionView::Helpers(::\w+)?)$/, REQUEST],
  [/^(ActiveJob::Base|Sidekiq::(Job|Worker))$/, JOB],
];

/** Kernel's functions answer only a call with no receiver. */
const PRIVATE =
  /^(abort|caller|catch|eval|exec|exit|fail|fork|format|load|loop|open|print|proc|raise|rand|select|sleep|spawn|system|test|throw|trap|warn)$/;

export const isOfEveryObject = (method: string, isFromOutside = false): boolean =>
  OBJECT().has(method) && !(isFromOutside && PRIVATE.test(method));

export const isOfViews = (method: string): boolean => REQUEST().has(method);

export const isOfRecords = (method: string): boolean => MODEL().has(method);

export const isOfModels = (method: string): boolean =>
  isOfRecords(method) || QUERY().has(method) || method.startsWith('find_by_');

export const isOfCollections = (method: string): boolean => CORE().has(method);

const methodsOf = (ancestor: string) => KNOWN.find(([name]) => name.test(ancestor))?.[1];

export const hasUrlHelpers = (ancestor: string): boolean => methodsOf(ancestor) === REQUEST;

/** Whether a class or module outside the repository has a method. Undefined when its methods are not known. */
export const gemAnswers = (ancestor: string, method: string, isOnInstance = false): boolean | undefined =>
  methodsOf(ancestor) === MODEL && !isOnInstance ? isOfModels(method) : methodsOf(ancestor)?.().has(method);

export const isFrameworkMethod = (method: string): boolean =>
  [OBJECT, CORE, MODEL, QUERY, REQUEST, JOB].some((methods) => methods().has(method.replace(/=$/, '')));

/** Whether a name is unlikely to belong to any object but the one that the repository defines. */
export const isDistinctive = (method: string): boolean =>
  /[a-z\d]_[a-z]|^\w{10}/.test(method) && !isFrameworkMethod(method);
